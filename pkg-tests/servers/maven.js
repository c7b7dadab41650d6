// Installs a Java server's jars with Maven.

import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { aptInstallUnless } from './apt.js';
import { run } from './server.js';

/** Java options for a server that lives for seconds: it should start soon, and be small. */
export const SHORT_LIVED = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmx2g'];

/** Puts the jars of `artifacts`, each `group:name:version`, and of all that they need, into `home`. */
export function installJars(home, artifacts) {
  aptInstallUnless(['javac', '-version'], 'default-jdk-headless');
  aptInstallUnless(['mvn', '--version'], 'maven');
  const dependencies = artifacts.map((artifact) => {
    const [group, name, version] = artifact.split(':');
    return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`;
  });
  const pom = join(home, 'pom.xml');
  writeFileSync(
    pom,
    `<project>
      <modelVersion>4.0.0</modelVersion>
      <groupId>recension</groupId><artifactId>server</artifactId><version>1</version>
      <dependencies>${dependencies.join('')}</dependencies>
    </project>`,
  );
  const copy = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies';
  run('mvn', '--batch-mode', '--quiet', '--file', pom, copy, `-DoutputDirectory=${home}`);
  rmSync(pom);
}
