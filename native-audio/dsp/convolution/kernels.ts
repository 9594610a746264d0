// What kernels/assembly/fft.kernel.ts and convolution.kernel.ts export. Arrays are passed as their byte offsets.

/** Complex points in a tile, the unit in which `from` and `to` count. */
export const TILE_POINTS = 16;

type Pass = (data: number, twiddles: number, blockPoints: number, from: number, to: number) => void;

export interface FftKernel extends WebAssembly.Exports {
  forwardPass: Pass;
  inversePass: Pass;
}

export interface ConvolutionKernel extends WebAssembly.Exports {
  addDirect(
    output: number,
    base: number,
    input: number,
    taps: number,
    tapCount: number,
    from: number,
    to: number,
  ): void;
  interleave(data: number, real: number, imaginary: number, from: number, to: number): void;
  addImaginary(data: number, ring: number, ringFrames: number, start: number, from: number, to: number): void;
  fileSpectrum(data: number, spectra: number, slot: number, slots: number, from: number, to: number): void;
  sumProducts(
    data: number,
    keep: number,
    response: number,
    history: number,
    newest: number,
    slots: number,
    from: number,
    to: number,
  ): void;
}
