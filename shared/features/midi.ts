export const midiCommands = {};

export interface MidiProtocol {
  state: { midi: null };
}
