import Sequencer from '@jest/test-sequencer';

// With no timings yet, Jest starts the largest files first. These are small and take the longest.
const LONG = /\/(screens|appearance|access|model|snippets)\.\w+\.test\.ts$/;

const isSerial = ({ path }) => path.includes('.serial.');
const isLong = ({ path }) => LONG.test(path);

/** Puts last the files that disturb the shared cluster, in the order of their names. */
export default class SerialLast extends Sequencer {
  async sort(tests) {
    const serial = tests.filter(isSerial).sort((one, other) => one.path.localeCompare(other.path));
    const others = await super.sort(tests.filter((test) => !isSerial(test)));
    return [...others.filter(isLong), ...others.filter((test) => !isLong(test)), ...serial];
  }
}
