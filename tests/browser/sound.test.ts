import { expect, test } from 'vitest';
import { APP_OUTPUTS, startJack } from '../support/jack';
import { peakOf, sine, toDb } from '../support/signals';
import { soon, useWorkstation } from './fixture';

const workstation = useWorkstation();

test('from the first run on, what is done on the page is heard from a real audio server', async () => {
  const jack = await startJack({ blockFrames: 1024 });
  workstation.after(() => jack.stop());
  // A weak signal in the card's second input. It is low enough not to be taken for feedback.
  await jack.plugCard('card', [new Float32Array(48_000), sine(60, 1, 0.02)], 2);
  const app = await workstation.serve(['--backend', 'portaudio', '--chain', 'gain'], { env: jack.env });
  const { page, hands } = await workstation.open(app.url);
  const heardDb = async () => toDb(peakOf((await jack.record(APP_OUTPUTS, 0.1))[1]));

  const setup = page.getByRole('dialog', { name: 'Plug in and play' });
  await setup.getByText('it is muted').waitFor();
  await setup.getByLabel('Input device').selectOption('card');
  await setup.getByLabel('Channel').selectOption('2');
  await setup.getByText('Too weak').waitFor();
  await soon(heardDb).toBeCloseTo(-34, 0);
  await hands.press('Set the gain for me');
  await setup.getByText('The level is good').waitFor();
  await hands.press('Done');
  await soon(heardDb).toBeCloseTo(-10, 0);

  // The knob spans 90 dB in 200 px.
  await hands.drag(hands.knob('Level'), 0, -40);
  await soon(heardDb).toBeCloseTo(-10 - 18, 0);
  await hands.press('Gain on');
  await soon(heardDb).toBeCloseTo(-10, 0);

  // Whole cycles fit a block, so a late block on a busy machine does not break the tone.
  await jack.loop({ 'tonebench:in_1': sine(750, 1, 0.08) });
  await page.getByRole('alert').getByText('Feedback at 750 Hz').waitFor();
  await hands.press(page.getByRole('alert').getByRole('button', { name: 'Mute' }));
  await soon(heardDb).toBe(-Infinity);
  expect(await page.getByRole('alert').count()).toBe(0);
});
