import { standInStage } from './stand-in';

/** Stages run in this order, so one that records the output stands before those that add to it. */
export const STAGES = {
  standIn: standInStage,
};

export type StageName = keyof typeof STAGES;
export type StageConfig<Name extends StageName> = Parameters<(typeof STAGES)[Name]['create']>[0];
