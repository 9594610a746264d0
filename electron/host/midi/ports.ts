import { accessSync, constants } from 'node:fs';
import { createRequire } from 'node:module';

export interface MidiPorts {
  inputs: string[];
  outputs: string[];
}

/** The part of @julusian/midi that is used. The package is optional, so its own types may be absent. */
type MidiLibrary = Record<'Input' | 'Output', { getPortNames(): string[] }>;

/** The MIDI ports. Without the library or a MIDI system there are none, which is no fault. */
export function listMidiPorts(): MidiPorts {
  try {
    // ALSA prints complaints of its own when its sequencer cannot be opened.
    if (process.platform === 'linux') accessSync('/dev/snd/seq', constants.R_OK | constants.W_OK);
    const { Input, Output } = createRequire(import.meta.url)('@julusian/midi') as MidiLibrary;
    return { inputs: Input.getPortNames(), outputs: Output.getPortNames() };
  } catch {
    return { inputs: [], outputs: [] };
  }
}
