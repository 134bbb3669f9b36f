import * as vscode from "vscode";
import type { ForestAnswer, ForestNode, ForestPage, ForestParams } from "../../server/src/lsp/protocol.ts";
import type { Server } from "./server.ts";
import { throttled } from "./throttle.ts";

/** A node of the forest or, without one, a mark for siblings that are not listed. */
class Row {
  children: Row[] | undefined;

  constructor(
    readonly parent: Row | undefined,
    readonly node?: ForestNode,
  ) {}
}

/** The active document's forest, as rules see it. It follows the cursor, and lists only the siblings near it. */
export class ForestView implements vscode.TreeDataProvider<Row> {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView("hedgerow.forest", { treeDataProvider: this });
  private readonly listeners: vscode.Disposable[];
  private roots: Row[] = [];
  private uri: vscode.Uri | undefined;

  constructor(private readonly server: Server) {
    const follow = throttled(() => this.follow(), 150);
    this.listeners = [
      server.onDidChange(follow),
      this.view.onDidChangeVisibility(follow),
      vscode.window.onDidChangeActiveTextEditor(follow),
      vscode.window.onDidChangeTextEditorSelection(follow),
    ];
  }

  /** Copies a rule path for a row of the view, or else for the node at the cursor. */
  async copyPath(item: unknown): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const node = item instanceof Row ? item.node : undefined;
    const uri = node ? this.uri : editor?.document.uri;
    const answer = await this.ask(uri, node ? { node: node.id } : { position: cursorOf(editor) });
    if (!answer?.focus) {
      vscode.window.showInformationMessage("Hedgerow has no node here.");
      return;
    }
    await vscode.env.clipboard.writeText(answer.focus.path);
    vscode.window.setStatusBarMessage("Copied the node's path.", 3000);
  }

  getTreeItem({ node }: Row): vscode.TreeItem {
    if (!node) return { label: "…", tooltip: "More siblings. Move the cursor there to list them." };
    const { Collapsed, None } = vscode.TreeItemCollapsibleState;
    const { start, end } = node.range;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    return {
      label: node.label,
      description: node.detail,
      collapsibleState: node.children > 0 ? Collapsed : None,
      contextValue: "node",
      command: { title: "Go to the node", command: "vscode.open", arguments: [this.uri, { selection }] },
    };
  }

  getParent(row: Row): Row | undefined {
    return row.parent;
  }

  async getChildren(row?: Row): Promise<Row[]> {
    if (!row?.node) return this.roots;
    row.children ??= rowsOf((await this.ask(this.uri, { parent: row.node.id }))?.pages[0], row);
    return row.children;
  }

  dispose(): void {
    for (const disposable of [this.view, this.changed, ...this.listeners]) disposable.dispose();
  }

  private async follow(): Promise<void> {
    if (!this.view.visible) return;
    const editor = vscode.window.activeTextEditor;
    const answer = await this.ask(editor?.document.uri, { position: cursorOf(editor) });
    const [top, ...deeper] = answer?.pages ?? [];
    this.uri = editor?.document.uri;
    this.roots = rowsOf(top, undefined);
    let rows = this.roots;
    for (const page of deeper) {
      const parent = rows.find((row) => row.node?.id === page.parent);
      if (parent) rows = parent.children = rowsOf(page, parent);
    }
    this.changed.fire();
    const focus = rows.find((row) => row.node && row.node.id === answer?.focus?.id);
    // A newer refresh may overtake this one, which makes `reveal` fail harmlessly.
    if (focus) await this.view.reveal(focus, { select: true, focus: false }).then(undefined, () => undefined);
  }

  private async ask(uri: vscode.Uri | undefined, params: Omit<ForestParams, "uri">): Promise<ForestAnswer | undefined> {
    return uri && this.server.ask<ForestAnswer>("hedgerow/forest", { uri: uri.toString(), ...params });
  }
}

function rowsOf(page: ForestPage | undefined, parent: Row | undefined): Row[] {
  if (!page) return [];
  const ellipsis = (wanted: boolean): Row[] => (wanted ? [new Row(parent)] : []);
  return [
    ...ellipsis(page.moreBefore),
    ...page.nodes.map((node) => new Row(parent, node)),
    ...ellipsis(page.moreAfter),
  ];
}

function cursorOf(editor: vscode.TextEditor | undefined): ForestParams["position"] {
  return editor && { line: editor.selection.active.line, character: editor.selection.active.character };
}
