export const labCommands = {};

export interface LabProtocol {
  state: { lab: null };
}
