/** Runs actions one after another, whether or not those before them fail. */
export function takingTurns(): <T>(action: () => T | Promise<T>) => Promise<T> {
  let turn: Promise<unknown> = Promise.resolve();
  return (action) => {
    const done = turn.then(action);
    turn = done.catch(() => undefined);
    return done;
  };
}
