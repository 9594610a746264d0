<!-- A marker rides above the line when its string is sharp and below it when flat, and points the way to go. -->
<script setup lang="ts">
import {
  formatCents,
  scalePlaceOf,
  TUNE_STATE_LABELS,
  type ShownPitch,
  type TuneState,
} from '../../../shared/tuner';
import NoteName from './NoteName.vue';
import { opacityOf, STATE_COLORS } from './states';

const MARKERS: Record<TuneState, string> = {
  'far-flat': 'M30 0 56 23H4zM30 25 56 48H4z',
  flat: 'M30 9 58 38H2z',
  'in-tune': 'M6 6h48a6 6 0 0 1 6 6v24a6 6 0 0 1-6 6H6a6 6 0 0 1-6-6V12a6 6 0 0 1 6-6',
  sharp: 'M30 39 58 10H2z',
  'far-sharp': 'M30 48 56 25H4zM30 23 56 0H4z',
};

defineProps<{ strings: readonly { note: number; pitch: ShownPitch | null }[] }>();

function styleOf(pitch: ShownPitch): Record<string, string | number> {
  return {
    '--state': `var(--${STATE_COLORS[pitch.state]})`,
    '--place': pitch.state === 'in-tune' ? 0 : scalePlaceOf(pitch.cents),
    '--strength': opacityOf(pitch),
  };
}
</script>

<template>
  <ol class="strings" aria-label="Strings" :style="{ '--count': strings.length }">
    <li
      v-for="({ note, pitch }, index) in strings"
      :key="index"
      :data-state="pitch?.state ?? 'unheard'"
      :style="[
        pitch ? styleOf(pitch) : {},
        { '--gauge': `${1 + (3 * (strings.length - 1 - index)) / strings.length}px` },
      ]"
    >
      <div class="track">
        <svg v-if="pitch" class="marker" viewBox="0 0 60 48" aria-hidden="true">
          <path :d="MARKERS[pitch.state]" />
          <path v-if="pitch.state === 'in-tune'" class="tick" d="M19 24.5l8 8 15-17" />
        </svg>
      </div>
      <NoteName :note="note" />
      <span class="word">{{ pitch ? TUNE_STATE_LABELS[pitch.state] : 'Not heard' }}</span>
      <span class="cents">{{ pitch ? formatCents(pitch.cents) : '' }}</span>
    </li>
  </ol>
</template>

<style scoped>
.strings {
  --column: calc(94cqw / var(--count));
  --marker: min(0.86 * var(--column), 27cqh);
  --name: min(0.56 * var(--column), 17cqh);
  --small: clamp(12px, 0.36 * var(--name), 28px);
  --travel: calc(94cqh - var(--name) - 2.7 * var(--small));
  display: grid;
  height: 100%;
  padding: 3cqh 3cqw;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
}
li {
  align-items: end;
  display: grid;
  justify-items: center;
  grid-template: minmax(0, 1fr) auto repeat(2, calc(1.3 * var(--small))) / minmax(0, 1fr);
}
.track {
  align-self: stretch;
  position: relative;
  width: 100%;
  margin-bottom: 1.5cqh;
  background:
    linear-gradient(var(--line-strong) 0 0) center / 100% 2px no-repeat,
    linear-gradient(transparent, var(--line-strong) 15% 85%, transparent) center / var(--gauge) 100% no-repeat;
}
.marker {
  position: absolute;
  top: 50%;
  left: 50%;
  width: var(--marker);
  opacity: var(--strength);
  fill: var(--state);
  transform: translate(-50%, calc(-50% - var(--place) * (var(--travel) - 0.85 * var(--marker)) / 2));
  transition: transform 90ms linear;
}
.tick {
  fill: none;
  stroke: var(--well);
  stroke-linecap: round;
  stroke-linejoin: round;
  stroke-width: 5;
}
.note-name {
  font-size: var(--name);
}
.solfege {
  font-size: min(var(--name), 0.42 * var(--column));
}
.word,
.cents {
  opacity: var(--strength);
  font-size: var(--small);
  white-space: nowrap;
}
.word {
  color: var(--state);
  font-weight: 700;
}
[data-state='unheard'] {
  color: var(--muted);
}
[data-state='unheard'] .track {
  opacity: 0.35;
}
</style>
