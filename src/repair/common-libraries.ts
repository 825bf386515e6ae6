// Libraries that Ant builds expect to find on the machine. Each release runs on Java 8, and needs no other jar to compile against.
import { isAtOrBelow } from '../system/paths.js';

/** The first row whose Java package holds the missing one is taken. */
const LIBRARIES: [javaPackage: string, coordinates: string][] = [
  ['junit', 'junit:junit:4.13.2'],
  ['org.junit', 'junit:junit:4.13.2'],
  ['javax.servlet.jsp', 'javax.servlet.jsp:javax.servlet.jsp-api:2.3.3'],
  ['javax.servlet', 'javax.servlet:javax.servlet-api:3.1.0'],
  ['javax.xml.bind', 'javax.xml.bind:jaxb-api:2.3.1'],
  ['javax.activation', 'com.sun.activation:javax.activation:1.2.0'],
  ['javax.mail', 'com.sun.mail:javax.mail:1.6.2'],
  ['javax.inject', 'javax.inject:javax.inject:1'],
  ['javax.help', 'javax.help:javahelp:2.0.05'],
  ['org.apache.log4j', 'ch.qos.reload4j:reload4j:1.2.25'],
  ['org.slf4j', 'org.slf4j:slf4j-api:1.7.36'],
  ['org.apache.commons.cli', 'commons-cli:commons-cli:1.5.0'],
  ['org.apache.commons.codec', 'commons-codec:commons-codec:1.15'],
  ['org.apache.commons.collections', 'commons-collections:commons-collections:3.2.2'],
  ['org.apache.commons.io', 'commons-io:commons-io:2.15.1'],
  ['org.apache.commons.lang', 'commons-lang:commons-lang:2.6'],
  ['org.apache.commons.lang3', 'org.apache.commons:commons-lang3:3.14.0'],
  ['org.apache.commons.logging', 'commons-logging:commons-logging:1.2'],
  ['org.osgi.framework', 'org.osgi:org.osgi.core:6.0.0'],
  ['com.google.gson', 'com.google.code.gson:gson:2.10.1'],
  ['gnu.getopt', 'gnu.getopt:java-getopt:1.0.13'],
];

const asPath = (javaPackage: string): string => javaPackage.replaceAll('.', '/');

export function libraryWith(javaPackage: string): string | undefined {
  if (javaPackage.startsWith('org.junit.jupiter')) return undefined;
  return LIBRARIES.find(([held]) => isAtOrBelow(asPath(held), asPath(javaPackage)))?.[1];
}
