import type { Catalogue, Example, Language } from "./replies.ts";

/** The build puts it in. */
declare const CATALOGUE: Catalogue;
export const catalogue = CATALOGUE;

/** The language with this extension, or the first on the machine with it. */
export const languageOf = (lang: string): Language =>
  catalogue.languages.find((it) => it.extension === lang || it.listing === lang) ?? catalogue.languages[0];

export const isListing = (lang: string): boolean => languageOf(lang).listing === lang;

export const examplesOf = (lang: string): Example[] => catalogue.examples.filter((it) => it.lang === lang);

/** Each extension with its language's name, and each with its machine's. */
export const SOURCES = catalogue.languages.map((it): [string, string] => [it.extension, `${it.name} → ${it.machine}`]);
export const MACHINES = [...new Map(catalogue.languages.map((it) => [it.listing, it.machine]))];
