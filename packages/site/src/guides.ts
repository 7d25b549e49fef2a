import { DocumentReflection, type CommentDisplayPart, type ProjectReflection } from 'typedoc';
import { Boost } from './search.js';

const TITLE = /^\s*# (.+)/;

/** Moves the pages of `docs/` under one that lists them, and names each after its heading and not its file. */
export function gatherGuides(project: ProjectReflection): DocumentReflection {
  const guides = [...(project.documents ?? [])];
  const list = new DocumentReflection('Guides', project, [], { path: 'guides/index' });
  project.addChild(list);
  project.registerReflection(list, undefined, undefined);

  for (const guide of guides) {
    guide.frontmatter.path = `guides/${guide.name}`;
    const [opening] = guide.content;
    guide.name = TITLE.exec(opening?.text ?? '')?.[1] ?? guide.name;
    if (opening) opening.text = opening.text.replace(TITLE, '');
    project.removeChild(guide);
    guide.parent = list;
    guide.relevanceBoost = Boost.guides;
  }
  list.children = guides.sort((a, b) => a.name.localeCompare(b.name, 'en'));
  list.content = guides.flatMap((target): CommentDisplayPart[] => [
    { kind: 'text', text: '\n- ' },
    { kind: 'inline-tag', tag: '@link', text: target.name, target },
  ]);
  return list;
}
