<script setup lang="ts">
import { useTemplateRef } from 'vue';
import { SPECTRUM, spectrumShare } from '../../../shared/features/analyser';
import { clamp } from '../../../shared/units';
import type { Surface } from '../../kit/canvas';
import { useFeed } from '../../store/feed';
import { shortHz } from './plot';
import PlotFrame from './PlotFrame.vue';

const COLUMNS = 300;
const RANGE_DB = { floor: -90, top: -12 };
/** From silent to loud, evenly spaced. */
const HEAT = [
  [8, 8, 14],
  [44, 22, 96],
  [158, 42, 110],
  [244, 120, 44],
  [255, 244, 190],
];

const frame = useTemplateRef('frame');
/** A ring of columns; `next` is the oldest. */
const past = Object.assign(document.createElement('canvas'), { width: COLUMNS, height: SPECTRUM.bands });
const column = new ImageData(1, SPECTRUM.bands);
column.data.fill(255);
let next = 0;

useFeed('spectrum', ({ output }) => {
  output.forEach((db, band) => {
    const heat = clamp((db - RANGE_DB.floor) / (RANGE_DB.top - RANGE_DB.floor), 0, 1) * (HEAT.length - 1);
    const step = Math.min(Math.floor(heat), HEAT.length - 2);
    for (let color = 0; color < 3; color++) {
      const from = HEAT[step][color];
      column.data[4 * (SPECTRUM.bands - 1 - band) + color] =
        from + (heat - step) * (HEAT[step + 1][color] - from);
    }
  });
  past.getContext('2d')?.putImageData(column, next, 0);
  next = (next + 1) % COLUMNS;
  frame.value?.redraw();
});

function draw({ context, width, height }: Surface): void {
  context.fillStyle = `rgb(${HEAT[0].join()})`;
  context.fillRect(0, 0, width, height);
  const seam = Math.round(width * (1 - next / COLUMNS));
  context.drawImage(past, seam - width, 0, width, height);
  context.drawImage(past, seam, 0, width, height);
  context.fillStyle = '#fff';
  for (const hz of [100, 1000, 10_000])
    context.fillText(`– ${shortHz(hz)}`, 0, (1 - spectrumShare(hz)) * height + 4);
}
</script>

<template>
  <PlotFrame ref="frame" title="Spectrogram" :draw="draw" />
</template>
