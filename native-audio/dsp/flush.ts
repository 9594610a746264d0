/** State smaller than this is set to zero, long before it is denormal and slow. */
export const FLUSH_LEVEL = 1e-20;
