export const remoteCommands = {};

export interface RemoteProtocol {
  state: { remote: null };
}
