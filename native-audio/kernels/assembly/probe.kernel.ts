// Lets the loader see what this V8 makes of the relaxed instructions before any sound depends on them.
import { addProduct, subtractProduct } from './tiles';

export function add(sum: f32, a: f32, b: f32): f32 {
  return f32x4.extract_lane(addProduct(f32x4.splat(sum), f32x4.splat(a), f32x4.splat(b)), 3);
}

export function subtract(sum: f32, a: f32, b: f32): f32 {
  return f32x4.extract_lane(subtractProduct(f32x4.splat(sum), f32x4.splat(a), f32x4.splat(b)), 3);
}
