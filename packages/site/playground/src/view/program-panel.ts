import type { Variant } from '@cpu65/core';
import { family, printable } from '@cpu65/tools';
import { formatAddress, parseAddress } from '../model/address.js';
import type { Problem } from '../model/build.js';
import type { Setup } from '../model/setup.js';
import type { ProgramFile, State } from '../model/state.js';
import { byId, counted, html, setText } from './dom.js';
import { Editor } from './editor.js';

export interface ProgramPanelListener {
  edited(): void;
  choseCpus(cpus: readonly Variant[]): void;
  /** With no file, the source is to run again. */
  changedFile(file: ProgramFile | undefined): void;
}

/** What is to run, and on what: the CPUs' boxes, and the editor or the open file. */
export class ProgramPanel {
  readonly editor: Editor;
  private file: ProgramFile | undefined;
  private readonly boxes = family.map(({ id }) => html('input', { type: 'checkbox', value: id }));
  private readonly fields = { at: byId<HTMLInputElement>('file-at'), pc: byId<HTMLInputElement>('file-pc') };

  constructor(listener: ProgramPanelListener) {
    this.editor = new Editor(byId('editor'), listener.edited);
    byId('cpus').append(...family.map(({ name }, index) => html('label', {}, this.boxes[index], name)));
    byId('cpus').addEventListener('change', () =>
      listener.choseCpus(family.filter((_, index) => this.boxes[index]!.checked)),
    );
    byId('close-file').addEventListener('click', () => {
      listener.changedFile(undefined);
      byId('open').focus();
    });
    for (const [name, field] of Object.entries(this.fields)) {
      field.addEventListener('change', () => {
        const address = parseAddress(field.value);
        const isInvalid = address === undefined && (name === 'at' || field.value.trim() !== '');
        field.ariaInvalid = String(isInvalid);
        if (isInvalid) setText(byId('summary'), 'Give an address in hexadecimal, such as $0400 or 00:8000.');
        else listener.changedFile({ ...this.file!, [name]: address });
      });
    }
  }

  show({ cpus, file }: Pick<State, 'cpus' | 'file'>, setup: Setup): void {
    this.boxes.forEach((box, index) => (box.checked = cpus.includes(family[index]!)));
    this.showFile(file, setup);
    this.editor.showProblems(setup.problems);
    setText(byId('summary'), setup.summary);
    byId('problems').replaceChildren(
      ...setup.refusals.map((refusal) => html('li', { class: 'error' }, refusal)),
      ...setup.problems.map((problem) => this.problemItem(problem)),
    );
  }

  private showFile(file: ProgramFile | undefined, { program, session }: Setup): void {
    this.file = file;
    byId('editor').hidden = file !== undefined;
    byId('file').hidden = file === undefined;
    if (!file) return;
    setText(byId('file-name'), printable(file.name));
    setText(byId('file-size'), counted(file.bytes.length, 'byte'));
    for (const name of ['at', 'pc'] as const) {
      this.fields[name].value = file[name] === undefined ? '' : formatAddress(file[name]);
      this.fields[name].ariaInvalid = 'false';
    }
    this.fields.at.parentElement!.hidden = file.at === undefined && program?.format !== 'raw';
    this.fields.pc.placeholder = session ? formatAddress(session.lanes[0]!.debug.address) : '';
  }

  private problemItem(problem: Problem): HTMLElement {
    const link = html('button', { type: 'button' }, `Line ${problem.line}`);
    link.addEventListener('click', () => this.editor.goTo(problem));
    return html('li', { class: problem.severity }, link, ` ${printable(problem.message)}`);
  }

  /** A file has no source to point into, so the first CPU's next instructions stand in for it. */
  showListing({ session }: Setup): void {
    const instructions = (this.file && session?.lanes[0]!.debug.disassemble(12)) || [];
    const lines = instructions.map(({ address, text }) => `${formatAddress(address)}  ${text}`);
    setText(byId('listing'), lines.join('\n'));
  }
}
