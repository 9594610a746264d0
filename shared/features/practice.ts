export const practiceCommands = {};

export interface PracticeProtocol {
  state: { practice: null };
}
