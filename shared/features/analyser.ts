export const analyserCommands = {};

export interface AnalyserProtocol {
  state: { analyser: null };
}
