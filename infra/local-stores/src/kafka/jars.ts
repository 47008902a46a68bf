import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mavenArtifacts } from '../maven.ts';

const POM = fileURLToPath(new URL('../../kafka/pom.xml', import.meta.url));

export const LOG_SETTINGS = join(dirname(POM), 'log4j2.properties');

/** The broker's class path. */
export async function kafkaClassPath(): Promise<string> {
  return join(await mavenArtifacts('Kafka', POM), '*');
}
