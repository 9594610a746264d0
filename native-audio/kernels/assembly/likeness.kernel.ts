import { addProduct, VECTOR_BYTES } from './tiles';

const SAMPLE_BYTES: usize = 4;
/** Added to every energy, so that silence is like nothing. */
const SILENT_ENERGY: f32 = 1e-14;

/**
 * The normalised correlation of the first `windowLength` samples with those from each lag on, from -1 to 1.
 * `lagCount` is a multiple of eight.
 */
export function correlate(output: usize, samples: usize, windowLength: usize, lagCount: usize): void {
  let ownEnergy = f32x4.splat(0);
  for (let lag: usize = 0; lag < lagCount * SAMPLE_BYTES; lag += 2 * VECTOR_BYTES) {
    let product0 = f32x4.splat(0);
    let product1 = product0;
    let energy0 = f32x4.splat(SILENT_ENERGY);
    let energy1 = energy0;
    for (let at = samples; at < samples + windowLength * SAMPLE_BYTES; at += SAMPLE_BYTES) {
      const own = v128.load32_splat(at);
      const lagged0 = v128.load(at + lag);
      const lagged1 = v128.load(at + lag, VECTOR_BYTES);
      product0 = addProduct(product0, own, lagged0);
      product1 = addProduct(product1, own, lagged1);
      energy0 = addProduct(energy0, lagged0, lagged0);
      energy1 = addProduct(energy1, lagged1, lagged1);
    }
    if (lag == 0) ownEnergy = f32x4.splat(f32x4.extract_lane(energy0, 0));
    v128.store(output + lag, f32x4.div(product0, f32x4.sqrt(f32x4.mul(energy0, ownEnergy))));
    v128.store(output + lag, f32x4.div(product1, f32x4.sqrt(f32x4.mul(energy1, ownEnergy))), VECTOR_BYTES);
  }
}
