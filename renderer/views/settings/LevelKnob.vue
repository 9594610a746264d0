<script setup lang="ts">
import { LEVEL_CONTROLS } from '../../../shared/features/sound';
import RotaryKnob from '../../kit/RotaryKnob.vue';
import { useHost } from '../../store/host';
import MidiLearn from '../midi/MidiLearn.vue';

defineProps<{ control: keyof typeof LEVEL_CONTROLS }>();
const host = useHost();
</script>

<template>
  <MidiLearn :target="{ kind: 'level', control }">
    <RotaryKnob
      :model-value="host.state.levels[control]"
      :control="LEVEL_CONTROLS[control]"
      @update:model-value="host.send({ type: 'levels.set', [control]: $event })"
    />
  </MidiLearn>
</template>
