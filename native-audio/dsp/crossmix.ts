import type { Setup } from '../effects/define';
import { ControlSignal } from './control-signal';

/** Sounds that are alike add up in amplitude, and unrelated ones in power. The right law keeps the level. */
export type MixLaw = 'amplitude' | 'power';

/** A mix control that runs from the dry sound alone to the wet one alone. */
export class Crossmix {
  private readonly dry: ControlSignal;
  private readonly wet: ControlSignal;

  constructor(
    setup: Setup,
    private readonly law: MixLaw,
  ) {
    this.dry = new ControlSignal(setup);
    this.wet = new ControlSignal(setup);
  }

  set(mix: number, wetGain: number = 1): void {
    const inPower = this.law === 'power';
    this.dry.set(inPower ? Math.sin((Math.PI / 2) * (1 - mix)) : 1 - mix);
    this.wet.set((inPower ? Math.sin((Math.PI / 2) * mix) : mix) * wetGain);
  }

  /** Once a block, before `blend`. */
  advance(frames: number): void {
    this.dry.advance(frames);
    this.wet.advance(frames);
  }

  blend(samples: Float32Array, wet: Float32Array, frames: number): void {
    const dryGains = this.dry.values;
    const wetGains = this.wet.values;
    for (let i = 0; i < frames; i++) samples[i] = dryGains[i] * samples[i] + wetGains[i] * wet[i];
  }
}
