import { CLOCK_SLACK_SECONDS } from '@grantlog/runtime';

/**
 * Room for the largest event that can wait in the outbox: a consent to 100 scopes of 200
 * characters in 10 APIs. It is committed before it is sent, so it must fit.
 */
export const LEAST_BATCH_BYTES = 32_768;
export const USUAL_COPIES = 3;

/** The settings that the broker reports for a topic, by name. */
export type TopicConfig = ReadonlyMap<string, string>;

export interface TopicFacts {
  config: TopicConfig;
  copies: number;
  horizonMs: number;
}

interface Rule {
  setting: string;
  needs: string;
  holds(value: string): boolean;
  /** What a topic that breaks the rule could do to events. */
  harm: 'lose' | 'refuse';
}

export interface Judgement {
  /** Each broken rule, as a sentence with its remedy. */
  refusals: string[];
  /** The settings that matter, and that the broker does not report. */
  unknown: string[];
}

// Kafka 3.6 replaced the first by the other two, so a broker need not report any one of them.
const TIMESTAMP_BOUNDS = ['difference', 'before', 'after'].map(
  (bound) => `message.timestamp.${bound}.max.ms`,
);

function exactly(setting: string, needs: string): Rule {
  return { setting, needs, holds: (value) => value === needs, harm: 'lose' };
}

function atLeast(setting: string, least: number, harm: Rule['harm']): Rule {
  return { setting, needs: `${least} or more`, holds: (value) => Number(value) >= least, harm };
}

function rulesFor({ config, copies, horizonMs }: TopicFacts): Rule[] {
  const retention = atLeast('retention.ms', horizonMs, 'lose');
  const stampedByUs = config.get('message.timestamp.type') !== 'LogAppendTime';
  const bounds = TIMESTAMP_BOUNDS.filter((setting) => stampedByUs && config.has(setting));
  return [
    { ...retention, holds: (value) => value === '-1' || retention.holds(value) },
    exactly('retention.bytes', '-1'),
    exactly('cleanup.policy', 'delete'),
    exactly('unclean.leader.election.enable', 'false'),
    ...(copies < USUAL_COPIES
      ? []
      : [{ ...atLeast('min.insync.replicas', 2, 'lose'), needs: '2' }]),
    atLeast('max.message.bytes', LEAST_BATCH_BYTES, 'refuse'),
    ...bounds.map((setting) => atLeast(setting, CLOCK_SLACK_SECONDS * 1000, 'refuse')),
  ];
}

/** Whether a topic takes every event, and keeps it for as long as it matters. */
export function judgeTopic(name: string, facts: TopicFacts, waived: readonly string[]): Judgement {
  const rules = rulesFor(facts).filter(({ setting }) => !waived.includes(setting));
  const broken = rules.filter(({ setting, holds }) => {
    const value = facts.config.get(setting);
    return value !== undefined && !holds(value);
  });
  return {
    refusals: [...Map.groupBy(broken, ({ harm }) => harm)].map(([harm, some]) => {
      const remedy = some.map(({ setting, needs }) => `${setting} to ${needs}`).join(', ');
      return `The topic ${name} could ${harm} events: set ${remedy}`;
    }),
    unknown: rules.map(({ setting }) => setting).filter((setting) => !facts.config.has(setting)),
  };
}
