export interface Option<T> {
  value: T;
  label: string;
}

/** A bare value is its own label. */
export type Options<T> = readonly (T | Option<T>)[];

export function toOptions<T extends string | number>(options: Options<T>): Option<T>[] {
  return options.map((option) =>
    typeof option === 'object' ? option : { value: option, label: String(option) },
  );
}
