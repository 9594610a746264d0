export const systemCommands = {};

export interface SystemProtocol {
  state: { system: null };
}
