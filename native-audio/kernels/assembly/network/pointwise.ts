// The steps in which each sample of the result depends on the same sample of the operands alone.
import { FLOAT, multiplyAdd, VECTOR } from '../vector';
import { fastTanh, hardSwish, knees, leaky, sigmoid, softSign, tanh } from './curves';
import { Kind, Step } from './layout';
import { operand, planesOf, word } from './streams';

function curve(kind: i32, x: v128, slopes: v128, data: usize): v128 {
  if (kind == Kind.Tanh) return inline.always(tanh(x));
  if (kind == Kind.Leaky) return inline.always(leaky(x, slopes));
  if (kind == Kind.Sigmoid) return inline.always(sigmoid(x));
  if (kind == Kind.Silu) return f32x4.mul(x, inline.always(sigmoid(x)));
  if (kind == Kind.FastTanh) return inline.always(fastTanh(x));
  if (kind == Kind.HardSwish) return inline.always(hardSwish(x));
  if (kind == Kind.SoftSign) return inline.always(softSign(x));
  const low = v128.load32_splat(data);
  const high = v128.load32_splat(data, FLOAT);
  return inline.always(
    knees(x, low, high, v128.load32_splat(data, 2 * FLOAT), v128.load32_splat(data, 3 * FLOAT)),
  );
}

/** Inlined with a constant `kind`, this becomes a loop for that curve alone. */
function activateAs(kind: i32, image: usize, step: usize, bytes: usize): void {
  const data = image + word(step, Step.Data);
  for (let plane: usize = 0; plane < planesOf(image, step); plane++) {
    const result = operand(image, step, Step.Result, plane);
    const source = operand(image, step, Step.A, plane);
    const slopes = kind == Kind.Leaky ? v128.load(data + plane * VECTOR) : f32x4.splat(0);
    let at: usize = 0;
    do {
      v128.store(result + at, inline.always(curve(kind, v128.load(source + at), slopes, data)));
      at += VECTOR;
    } while (at != bytes);
  }
}

export function activate(kind: i32, image: usize, step: usize, bytes: usize): void {
  if (kind == Kind.Tanh) inline.always(activateAs(Kind.Tanh, image, step, bytes));
  else if (kind == Kind.Leaky) inline.always(activateAs(Kind.Leaky, image, step, bytes));
  else if (kind == Kind.Sigmoid) inline.always(activateAs(Kind.Sigmoid, image, step, bytes));
  else if (kind == Kind.Silu) inline.always(activateAs(Kind.Silu, image, step, bytes));
  else if (kind == Kind.FastTanh) inline.always(activateAs(Kind.FastTanh, image, step, bytes));
  else if (kind == Kind.HardSwish) inline.always(activateAs(Kind.HardSwish, image, step, bytes));
  else if (kind == Kind.SoftSign) inline.always(activateAs(Kind.SoftSign, image, step, bytes));
  else inline.always(activateAs(Kind.Knees, image, step, bytes));
}

export function combine(kind: i32, image: usize, step: usize, bytes: usize): void {
  for (let plane: usize = 0; plane < planesOf(image, step); plane++) {
    const result = operand(image, step, Step.Result, plane);
    const a = operand(image, step, Step.A, plane);
    const b = operand(image, step, Step.B, plane);
    if (kind == Kind.Add) {
      for (let at: usize = 0; at != bytes; at += VECTOR) {
        v128.store(result + at, f32x4.add(v128.load(a + at), v128.load(b + at)));
      }
    } else if (kind == Kind.Multiply) {
      for (let at: usize = 0; at != bytes; at += VECTOR) {
        v128.store(result + at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
      }
    } else {
      const c = operand(image, step, Step.C, plane);
      for (let at: usize = 0; at != bytes; at += VECTOR) {
        const from = v128.load(a + at);
        const way = f32x4.sub(v128.load(b + at), from);
        v128.store(result + at, inline.always(multiplyAdd(way, v128.load(c + at), from)));
      }
    }
  }
}
