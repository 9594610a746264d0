<!-- The arrows point the way that the pitch has to go: one for flat or sharp, and two when it is far. -->
<script setup lang="ts">
import { computed } from 'vue';
import { formatCents, TUNE_STATE_LABELS, type ShownNote, type TuneState } from '../../../shared/tuner';
import NoteName from './NoteName.vue';
import { opacityOf, STATE_COLORS } from './states';
import StrobeDial from './StrobeDial.vue';

const SIDES: { side: string; near: TuneState; far: TuneState }[] = [
  { side: 'left', near: 'flat', far: 'far-flat' },
  { side: 'right', near: 'sharp', far: 'far-sharp' },
];

const { pitch } = defineProps<{
  pitch?: ShownNote;
  pluckTime: number;
  toleranceCents: number;
  prompt: string;
}>();
const style = computed(
  () => pitch && { '--state': `var(--${STATE_COLORS[pitch.state]})`, opacity: opacityOf(pitch) },
);
</script>

<template>
  <div class="one">
    <StrobeDial :pitch="pitch" :pluck-time="pluckTime" :tolerance-cents="toleranceCents" />
    <div class="readout" :style="style" :data-state="pitch?.state">
      <svg
        v-for="{ side, near, far } in SIDES"
        :key="side"
        :class="['arrows', side]"
        viewBox="0 0 100 60"
        aria-hidden="true"
      >
        <path d="M6 5 46 30 6 55z" :class="{ lit: pitch?.state === far }" />
        <path d="M55 5 95 30 55 55z" :class="{ lit: pitch?.state === far || pitch?.state === near }" />
      </svg>
      <p class="plate">
        <NoteName v-if="pitch" :note="pitch.note" />
        <span v-else class="dash" />
      </p>
      <template v-if="pitch">
        <p class="figure cents">{{ formatCents(pitch.cents) }} <small>cents</small></p>
        <p class="word">{{ TUNE_STATE_LABELS[pitch.state] }}</p>
        <p class="figure hz">{{ pitch.hz.toFixed(2) }} <small>Hz</small></p>
      </template>
      <p v-else class="prompt muted">{{ prompt }}</p>
    </div>
  </div>
</template>

<style scoped>
.one {
  --note: min(34cqh, 27cqw);
  display: grid;
  height: 100%;
  padding: 3cqh 3cqw 2cqh;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
}
.readout {
  display: grid;
  align-items: center;
  justify-items: center;
  justify-content: center;
  margin-top: -7cqh;
  column-gap: 3cqw;
  grid-template:
    'left plate right' calc(1.08 * var(--note))
    'cents word hz' calc(0.42 * var(--note)) / var(--note) calc(1.75 * var(--note)) var(--note);
}
.arrows {
  width: 100%;
  fill: var(--line);
  fill-opacity: 0.45;
}
.left {
  grid-area: left;
}
.right {
  grid-area: right;
  scale: -1 1;
}
.lit {
  fill: var(--state);
  fill-opacity: 1;
}
.plate {
  display: grid;
  width: 100%;
  height: 100%;
  border-radius: 0.14em;
  font-size: var(--note);
  grid-area: plate;
  place-content: center;
}
[data-state='in-tune'] .plate {
  background: var(--good);
  box-shadow: 0 0 0.3em color-mix(in srgb, var(--good) 35%, transparent);
  color: var(--well);
}
.solfege {
  font-size: 0.76em;
}
.dash {
  width: 0.5em;
  height: 0.08em;
  border-radius: 0.04em;
  background: var(--line);
}
.word {
  color: var(--state);
  font-size: calc(0.27 * var(--note));
  font-weight: 700;
  letter-spacing: 0.06em;
  text-transform: uppercase;
  white-space: nowrap;
  grid-area: word;
}
.figure {
  font-size: calc(0.24 * var(--note));
  white-space: nowrap;
}
.cents {
  grid-area: cents;
}
.hz {
  grid-area: hz;
}
small {
  color: var(--muted);
  font-size: max(0.55em, 12px);
}
.prompt {
  font-size: max(16px, 0.12 * var(--note));
  text-align: center;
  grid-area: 2 / 1 / 3 / -1;
}
@container (max-aspect-ratio: 1.2) {
  .one {
    --note: min(24cqh, 32cqw);
    padding-block: 5cqh;
  }
  .readout {
    margin-top: 0;
    column-gap: 1.5cqw;
    grid-template:
      'left plate right' calc(1.15 * var(--note))
      'word word word' calc(0.55 * var(--note))
      'cents . hz' calc(0.4 * var(--note)) / 1fr calc(1.6 * var(--note)) 1fr;
  }
  .word {
    font-size: calc(0.36 * var(--note));
  }
  .cents {
    grid-area: 3 / 1 / 4 / 3;
    justify-self: start;
  }
  .hz {
    grid-area: 3 / 2 / 4 / 4;
    justify-self: end;
  }
}
</style>
