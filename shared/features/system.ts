// The computer itself: its temperature and, on a pedal, its footswitches, its lights and shutting down.
import { z } from 'zod';
import { idField, noFields } from './fields';

const MAX_KEY_CODE = 767;
const MAX_MAPPINGS = 64;

/** How many of each kind a switch or light can name. Pedals count in signal order, and presets within the bank. */
const NUMBERED = { pedal: 16, preset: 8, snapshot: 8 } as const;
export type NumberedKind = keyof typeof NUMBERED;
const NUMBERED_TARGETS = Object.entries(NUMBERED).flatMap(([kind, count]) =>
  Array.from({ length: count }, (_, index) => `${kind}-${index + 1}` as `${NumberedKind}-${number}`),
);

export const LIGHT_ROLES = ['nothing', 'first-bank', 'tuner', 'mute', 'looper', ...NUMBERED_TARGETS] as const;
export const SWITCH_ACTIONS = [
  ...(['nothing', 'first-bank', 'next-preset', 'previous-preset', 'next-bank', 'previous-bank'] as const),
  ...(['tuner', 'mute', 'looper', 'tap-tempo', 'shut-down'] as const),
  ...NUMBERED_TARGETS,
] as const;
export type LightRole = (typeof LIGHT_ROLES)[number];
export type SwitchAction = (typeof SWITCH_ACTIONS)[number];

const switchSchema = z.object({
  /** The key code that `gpio-keys` sends for it. */
  code: z.int().min(1).max(MAX_KEY_CODE),
  press: z.enum(SWITCH_ACTIONS),
  hold: z.enum(SWITCH_ACTIONS).default('nothing'),
  /** It stays down until the next stomp, so each change is a press, and it cannot be held. */
  latching: z.boolean().default(false),
});
/** `name` is the LED's label in /sys/class/leds. */
const lightSchema = z.object({ name: idField, shows: z.enum(LIGHT_ROLES) });
export type SwitchMapping = z.infer<typeof switchSchema>;
export type LightMapping = z.infer<typeof lightSchema>;

export const gpioSettingsSchema = z.object({
  switches: z.array(switchSchema).max(MAX_MAPPINGS),
  lights: z.array(lightSchema).max(MAX_MAPPINGS),
});
export type GpioMappings = z.infer<typeof gpioSettingsSchema>;

export const systemCommands = {
  /** Only on a pedal. */
  'system.shutDown': noFields,
  'gpio.mapSwitch': switchSchema,
  'gpio.mapLight': lightSchema,
};

export const THROTTLE_CAUSES = ['low-voltage', 'clock-capped', 'throttled', 'hot'] as const;
export type ThrottleCause = (typeof THROTTLE_CAUSES)[number];

/** Null is what this computer does not report. */
export interface Health {
  cpuCelsius: number | null;
  throttling: { now: ThrottleCause[]; sinceBoot: ThrottleCause[] } | null;
}

/** It lists the switches and lights that are wired, each with its stored or default mapping. */
export interface SystemState extends GpioMappings {
  pedal: boolean;
  /** The codes of the switches that are closed. */
  down: number[];
}

export interface SystemProtocol {
  state: { system: SystemState };
  feeds: { health: Health };
}
