import { describe, expect, test } from 'vitest';
import { nameCards, type FoundDevice } from '../../native-audio/backends/cards';
import { openFirst, routesFor } from '../../native-audio/backends/route';
import { DEFAULT_AUDIO_SETTINGS } from '../../shared/audio';

const JACK = 'JACK Audio Connection Kit';

function cardsOf(...devices: (Partial<FoundDevice> & { name: string })[]) {
  const usual = { hostApi: 'ALSA', inputChannels: 2, outputChannels: 2, defaultSampleRateHz: 44_100 };
  return nameCards(
    devices.map((device, index) => ({
      ...usual,
      isDefaultInput: false,
      isDefaultOutput: false,
      index,
      ...device,
    })),
  );
}
const namesOf = (...devices: Parameters<typeof cardsOf>) => cardsOf(...devices).map(({ name }) => name);
const request = (changes = {}) => ({ ...DEFAULT_AUDIO_SETTINGS, lenient: false, ...changes });

describe('names', () => {
  test('do not depend on the order of plugging in', () => {
    expect(namesOf({ name: 'Große Karte: USB Audio (hw:1,0)' })).toEqual(['Große Karte: USB Audio']);
    expect(namesOf({ name: 'Große Karte: USB Audio (hw:12,0)' })).toEqual(['Große Karte: USB Audio']);
  });

  test('tell apart twin cards, the devices of one card, and host APIs', () => {
    expect(
      namesOf({ name: 'Codec: - (hw:1,0)' }, { name: 'Codec: - (hw:1,3)' }, { name: 'Codec: - (hw:2,0)' }),
    ).toEqual(['Codec', 'Codec (device 3)', 'Codec #2']);
    expect(
      namesOf({ name: 'Line (Box)', hostApi: 'MME' }, { name: 'Line (Box)', hostApi: 'Windows WASAPI' }),
    ).toEqual(['Line (Box)', 'Line (Box) [MME]']);
  });

  test("leave out ALSA's converters and Tonebench itself", () => {
    const names = ['surround51', 'samplerate', 'pipewire'].map((name) => ({ name }));
    expect(namesOf(...names, { name: 'tonebench', hostApi: JACK })).toEqual(['pipewire']);
  });

  test('say which devices share a clock', () => {
    const clocks = (hostApi: string, ...names: string[]) =>
      new Set(cardsOf(...names.map((name) => ({ name, hostApi }))).map(({ clock }) => clock)).size;
    expect(clocks('ALSA', 'A: in (hw:1,0)', 'A: out (hw:1,1)')).toBe(1);
    expect(clocks('ALSA', 'A: - (hw:1,0)', 'A: - (hw:2,0)')).toBe(2);
    expect(clocks(JACK, 'system', 'synth')).toBe(1);
    expect(clocks('Windows WASAPI', 'Line (Box)', 'Speakers (Box)')).toBe(1);
    expect(clocks('Windows WASAPI', 'Line (Box)', 'Speakers (Laptop)')).toBe(2);
  });
});

describe('routes', () => {
  const dongle = { name: 'Dongle: - (hw:2,0)', inputChannels: 1, outputChannels: 0, isDefaultInput: true };
  const dac = { name: 'DAC: - (hw:0,0)', inputChannels: 0, isDefaultOutput: true };
  const server = { name: 'system', hostApi: JACK, isDefaultInput: true, isDefaultOutput: true };

  test.each(['Dongle', 'dongle ', 'hw:2', 'hw:2,0', 'Dongle: - (hw:2,0)'])('"%s" finds the card', (input) => {
    expect(routesFor(cardsOf(dac, dongle), request({ input }))[0].input!.index).toBe(1);
  });

  test('a card of a like name is not taken for a missing one', () => {
    expect(() => routesFor(cardsOf(dac, dongle), request({ input: 'Dong' }))).toThrow(
      /input "Dong" is not connected/,
    );
  });

  test("a running JACK server is the default, at the server's rate", () => {
    expect(routesFor(cardsOf(dac, dongle, server), request())[0]).toMatchObject({
      input: { name: 'system' },
      output: { name: 'system' },
      sampleRateHz: 44_100,
    });
  });

  test.each([2, 'stereo'])(
    'input channel %s of a mono card is refused with what there is',
    (inputChannel) => {
      expect(() =>
        routesFor(cardsOf(dac, dongle), request({ input: 'Dongle', inputChannel, lenient: true })),
      ).toThrow('"Dongle" has no input channel 2. It has only channel 1.');
    },
  );

  test("at the start, the card's own rate and then no input are tried before giving up", () => {
    const tried = (changes: object) =>
      routesFor(cardsOf(dac, dongle), request(changes)).map(
        (route) => `${route.input?.name} ${route.sampleRateHz}`,
      );
    expect(tried({ input: 'Dongle' })).toEqual(['Dongle 48000']);
    expect(tried({ lenient: true })).toEqual([
      'Dongle 48000',
      'Dongle 44100',
      'undefined 48000',
      'undefined 44100',
    ]);
  });

  test('a refusal names the cards, the rate and the first cause', () => {
    const routes = routesFor(cardsOf(dac, dongle), request({ lenient: true }));
    const fail = ({ sampleRateHz }: { sampleRateHz: number }) => {
      throw new Error(`no ${sampleRateHz}`);
    };
    expect(() => openFirst(routes, fail)).toThrow(
      '"Dongle" and "DAC" could not be opened at 48000 Hz (no 48000).',
    );
  });
});
