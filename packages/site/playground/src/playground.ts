import type { Aspect } from '@cpu65/conformance';
import { FileError, MAX_FILE_BYTES } from '@cpu65/tools';
import { buildFile, recognizeFile } from './model/build.js';
import { touches } from './model/findings.js';
import { writeLink } from './model/link.js';
import { Player } from './model/player.js';
import type { Session } from './model/session.js';
import { setUp, type Setup } from './model/setup.js';
import { atStart, type Progress, type State } from './model/state.js';
import { variantNamed } from './model/variants.js';
import { showControls, type Command } from './view/controls.js';
import { chosenAspects } from './view/differences.js';
import { ProgramPanel } from './view/program-panel.js';
import { currentLines, RunPanels } from './view/run-panels.js';

const TYPING_PAUSE_MILLISECONDS = 250;
/** Browsers limit how often a page may change its address. */
const LINK_DELAY_MILLISECONDS = 400;

/** Ties the user's program and commands to a session, and the session to the panels and the address bar. */
export class Playground {
  private choice: Pick<State, 'cpus' | 'file'> = { cpus: [] };
  private setup: Setup = setUp({ cpus: [], source: '' });
  /** The state that the address bar stands for. A link stays as it was given until that changes. */
  private link = '';
  private editTimer: number | undefined;
  private linkTimer: number | undefined;
  private readonly player = new Player(() => this.show());
  private readonly runPanels = new RunPanels(() => this.show());
  private readonly programPanel = new ProgramPanel({
    edited: () => {
      clearTimeout(this.editTimer);
      this.editTimer = window.setTimeout(() => this.rebuild(), TYPING_PAUSE_MILLISECONDS);
    },
    choseCpus: (cpus) => this.load({ ...this.state, cpus }),
    changedFile: (file) => this.load({ ...this.state, file, progress: atStart }),
  });

  /** @param onLoad - Hears of each new program or choice of CPUs. */
  constructor(private readonly onLoad: (state: State) => void) {}

  get state(): State {
    const progress = (this.editTimer === undefined && this.setup.session?.progress) || atStart;
    return { ...this.choice, source: this.programPanel.editor.text, progress };
  }

  /** Loads the state that the address bar holds. */
  follow(state: State): void {
    this.link = writeLink(state);
    this.load(state);
  }

  /** Loads a state as a new entry in the browser's history, so that Back returns to the present one. */
  visit(state: State): void {
    this.saveLink();
    history.pushState(null, '', writeLink(state));
    this.follow(state);
  }

  /** Puts the state in the address bar now. */
  saveLink(): void {
    const link = writeLink(this.state);
    if (link !== this.link) history.replaceState(null, '', link);
    this.link = link;
  }

  async openFile(chosen: File): Promise<void> {
    if (chosen.size > MAX_FILE_BYTES) {
      throw new FileError(`the file is over ${MAX_FILE_BYTES / 2 ** 20} MiB`, { file: chosen.name });
    }
    const file = recognizeFile(chosen.name, new Uint8Array(await chosen.arrayBuffer()));
    const { cpus, source } = this.state;
    if (typeof file === 'string') return this.visit({ cpus, source: file, progress: atStart });
    const wanted = variantNamed(buildFile(file).cpu ?? '');
    const withWanted = wanted && !cpus.includes(wanted) ? [wanted, ...cpus] : cpus;
    this.visit({ cpus: withWanted, source, file, progress: atStart });
  }

  perform(command: Command): void {
    if (this.editTimer !== undefined || command === 'restart') this.rebuild();
    const { session } = this.setup;
    if (!session) return;
    const wasPlaying = this.player.isPlaying;
    if (command === 'irq' || command === 'nmi') session.toggle(command);
    else this.player.stop();
    if (command === 'run' && !wasPlaying) this.run(session, []);
    if (command === 'difference') this.run(session, chosenAspects());
    if (command === 'step' || command === 'cycle') session.advance(command);
    if (command === 'back') session.retreat('step');
    if (command === 'back-cycle') session.retreat('cycle');
    this.show();
    this.programPanel.editor.revealCurrentLine();
  }

  /** Runs to a rest, or to a difference in one of `aspects`. */
  private run(session: Session, aspects: readonly Aspect[]): void {
    this.player.play(() => {
      session.advance('step');
      const hasDiffered = session.rounds.at(-1)?.findings.some((finding) => touches(finding, aspects));
      return !session.isAtRest && !session.hasExited && !hasDiffered;
    });
  }

  private load({ cpus, file, source, progress }: State): void {
    this.choice = { cpus, file };
    this.programPanel.editor.text = source;
    this.rebuild(progress);
  }

  private rebuild(progress: Progress = atStart): void {
    clearTimeout(this.editTimer);
    this.editTimer = undefined;
    const state = { ...this.state, progress };
    const { session } = (this.setup = setUp(state));
    this.programPanel.show(state, this.setup);
    this.onLoad(state);
    this.player.play(() => session?.approach(progress) ?? false);
  }

  private show(): void {
    const { setup, programPanel } = this;
    const { isPlaying } = this.player;
    showControls(setup.session, isPlaying);
    this.runPanels.show(setup, isPlaying);
    programPanel.showListing(setup);
    if (this.editTimer === undefined) programPanel.editor.showCurrentLines(currentLines(setup));
    clearTimeout(this.linkTimer);
    if (!isPlaying) this.linkTimer = window.setTimeout(() => this.saveLink(), LINK_DELAY_MILLISECONDS);
  }
}
