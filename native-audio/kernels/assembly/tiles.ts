// Complex data lies in cells of four real parts and their four imaginary parts. Four cells are a tile.
// Every kernel takes a range of tiles, so that a long transform can be done a slice at a time.

export const CELL_BYTES: usize = 32;
export const TILE_BYTES: usize = 128;

/** sum - a·b */
export function subtractProduct(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_nmadd(a, b, sum) : f32x4.sub(sum, f32x4.mul(a, b));
}
