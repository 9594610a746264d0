<!-- A footswitch whose whole tile can be hit, and lights up. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { Category } from '../../../shared/controls';
import type { Command } from '../../../shared/protocol';
import FootSwitch from '../../kit/FootSwitch.vue';
import type { IconName } from '../../kit/icons';
import SvgIcon from '../../kit/SvgIcon.vue';
import { useHost } from '../../store/host';
import MidiLearn from '../midi/MidiLearn.vue';

const { command, on = undefined } = defineProps<{
  label: string;
  command: Command;
  on?: boolean;
  family?: Category;
  color?: string;
  icon?: IconName;
  problem?: string;
  /** It blinks once a beat. */
  beatSeconds?: number;
}>();
const host = useHost();
const target = computed(() =>
  command.type === 'pedal.switch'
    ? ({ kind: 'switch', pedal: command.pedal } as const)
    : ({ kind: 'command', command } as const),
);

/** The looper tells a hold from a press, so it hears the foot both come and go. */
function stamp(down: boolean): void {
  if (command.type === 'looper.press') void host.send({ ...command, down });
  else if (down) void host.send(command);
}
</script>

<template>
  <MidiLearn :target="target">
    <div class="cell" :data-family="family" :style="{ '--light': color }">
      <FootSwitch
        :class="['tile', { lit: on }]"
        :label="label"
        :on="on"
        :title="problem"
        @press="stamp(true)"
        @release="stamp(false)"
      >
        <span class="caption">
          <SvgIcon v-if="icon || problem" :name="icon ?? 'warning'" />
          <span
            v-if="beatSeconds"
            :key="beatSeconds"
            class="beat"
            :style="{ animationDuration: `${beatSeconds}s` }"
          />
          {{ label }}
        </span>
      </FootSwitch>
    </div>
  </MidiLearn>
</template>

<style scoped>
.cell {
  --lamp: var(--light, var(--glow, var(--accent-fill)));
  container: cell / size;
}
.cell .tile {
  --switch-size: min(34cqh, 46cqw, 96px);
  --led-size: clamp(10px, 7cqh, 18px);
  gap: 6cqh;
  width: 100%;
  height: 100%;
  padding: 4px;
  overflow: hidden;
  border: 2px solid color-mix(in srgb, var(--glow, var(--line-strong)) 55%, var(--panel));
  border-radius: 14px;
  outline-offset: -4px;
  background: linear-gradient(var(--raised), var(--panel));
  font-size: clamp(15px, min(17cqw, 27cqh), 40px);
  line-height: 1.15;
  touch-action: pan-y;
}
.cell .lit {
  border-color: color-mix(in srgb, var(--lamp) 70%, #fff);
  background:
    radial-gradient(ellipse at 50% 20%, rgb(255 255 255 / 35%), transparent 60%, rgb(0 0 0 / 22%)),
    var(--lamp);
  box-shadow: inset 0 -4px rgb(0 0 0 / 20%);
  color: #0d0e10;
}
.caption {
  display: flex;
  align-items: center;
  gap: 0.3em;
  max-height: 2.3em;
  overflow: hidden;
  overflow-wrap: anywhere;
}
.caption svg {
  width: 1em;
  height: 1em;
}
.beat {
  flex: none;
  width: 0.6em;
  height: 0.6em;
  border-radius: 50%;
  animation: beat steps(1) infinite;
  background: var(--bad);
}
@keyframes beat {
  25%,
  100% {
    opacity: 0.2;
  }
}
@container cell (max-height: 125px) {
  .cell .tile {
    gap: 6cqh;
    font-size: clamp(15px, min(15cqw, 33cqh), 32px);
  }
  .tile :deep(.nut) {
    display: none;
  }
}
@container cell (max-width: 90px) {
  .caption {
    flex-direction: column;
    max-height: none;
  }
}
</style>
