"""Prints, for each line of input, what AT-SPI says about the parent process's view and list."""

import os
import sys

import pyatspi


def walk(node):
    node.clear_cache()
    yield node
    for child in node:
        if child is not None:
            yield from walk(child)


def has(node, state):
    return node.getState().contains(state)


def describe(app):
    nodes = list(walk(app))
    view = next(node for node in nodes if has(node, pyatspi.STATE_MULTI_LINE))
    facts = ["focused"] if has(view, pyatspi.STATE_FOCUSED) else []
    for relation in view.getRelationSet():
        if relation.getRelationType() == pyatspi.RELATION_CONTROLLER_FOR:
            target = relation.getTarget(0)
            facts.append(f"controls {target.getRoleName().split()[0]} {target.name}")
    for row in nodes:
        if row.getRole() == pyatspi.ROLE_LIST_ITEM:
            facts.append(row.name + "*" * has(row, pyatspi.STATE_SELECTED))
    return ", ".join(facts)


def main():
    from gi.repository import GLib

    heard = []
    pyatspi.Registry.registerEventListener(
        lambda event: heard.append(event.any_data), "object:announcement"
    )
    for question in sys.stdin:
        while GLib.MainContext.default().iteration(False):
            pass
        apps = [app for app in pyatspi.Registry.getDesktop(0) if app is not None]
        ours = [app for app in apps if app.get_process_id() == os.getppid()]
        if question.strip() == "heard":
            print(heard[-1] if heard else "", flush=True)
        else:
            print(describe(ours[0]) if ours else "", flush=True)


main()
