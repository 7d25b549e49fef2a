// The typedoc plugin: it adds the reference's pages, files the guides, and links the playground.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Variant } from '@cpu65/core';
import { describeFamily } from '@cpu65/tools/reference';
import { Application, DocumentReflection, JSX, KindRouter, Renderer } from 'typedoc';
import type { ProjectReflection, Reflection } from 'typedoc';
import { nameMainEntries, undocumentedFunctions } from './api.js';
import { gatherGuides } from './guides.js';
import type { Page } from './page.js';
import { referencePages } from './pages/index.js';

/** Where in the site the reference's data goes. */
export const DATA_FILE = 'reference/opcodes.json';

/** Outweighs typedoc's liking for short names, which would put the API's `ADC` ahead of the page on ADC. */
const KEYWORD_WEIGHT = 100_000;

/** Gives a document whose front matter has a `path` that address, whatever its title and place in the tree. */
class SiteRouter extends KindRouter {
  protected override getIdealBaseName(reflection: Reflection): string {
    const path = reflection.isDocument() ? reflection.frontmatter.path : undefined;
    return typeof path === 'string' ? path : super.getIdealBaseName(reflection);
  }
}

/** Makes `app` build the site, with a reference that covers `variants`. */
export function loadPlugin(app: Application, variants: readonly Variant[]): void {
  const data = describeFamily(variants);

  app.renderer.defineRouter('site', SiteRouter);
  app.options.setValue('router', 'site');

  app.on(Application.EVENT_PROJECT_REVIVE, (project) => {
    nameMainEntries(project);
    const guides = gatherGuides(project);
    const reference = addPage(project, referencePages(variants, data.variants));
    project.childrenIncludingDocuments = [guides, reference, ...(project.children ?? [])];
  });

  app.on(Application.EVENT_VALIDATE_PROJECT, (project) => {
    for (const name of undocumentedFunctions(project))
      app.logger.warn(`${name} does not have any documentation`);
  });

  app.renderer.on(Renderer.EVENT_PREPARE_INDEX, ({ searchResults, searchFields, searchFieldWeights }) => {
    searchFieldWeights.keyword = KEYWORD_WEIGHT;
    searchResults.forEach((result, index) => {
      const keyword = result.isDocument() ? result.frontmatter.keyword : undefined;
      if (typeof keyword === 'string') searchFields[index]!.keyword = keyword;
    });
  });

  app.renderer.hooks.on('sidebar.begin', (context) => {
    const playground = JSX.createElement(
      'a',
      { href: context.relativeURL('playground/index.html') },
      'Playground',
    );
    return JSX.createElement('nav', { class: 'tsd-navigation' }, playground);
  });

  app.renderer.on(Renderer.EVENT_END, ({ outputDirectory }) => {
    writeFileSync(join(outputDirectory, DATA_FILE), JSON.stringify(data));
  });
}

function addPage(parent: ProjectReflection | DocumentReflection, page: Page): DocumentReflection {
  const content = [{ kind: 'text' as const, text: page.markdown }];
  const document = new DocumentReflection(page.title, parent, content, {
    path: `reference/${page.slug}`,
    keyword: page.keyword,
  });
  parent.addChild(document);
  parent.project.registerReflection(document, undefined, undefined);
  for (const child of page.children ?? []) addPage(document, child);
  return document;
}
