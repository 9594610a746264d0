// The loss filter of a Karplus-Strong string: y[n] = x[n] + pole·(y[n-1] - x[n]). Angles are in radians a frame.

/** The pole that gives a gain of `gain`, below 1, at `angle`. */
export function dampingPole(gain: number, angle: number): number {
  const spread = (1 - Math.cos(angle)) / (1 / gain ** 2 - 1);
  return 1 / (1 + spread + Math.sqrt(spread * (2 + spread)));
}

/** The filter's delay at `angle`, by which the rest of the loop must be shorter to stay in tune. */
export function dampingDelayFrames(pole: number, angle: number): number {
  return Math.atan2(pole * Math.sin(angle), 1 - pole * Math.cos(angle)) / angle;
}
