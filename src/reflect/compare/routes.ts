// Compares routes and services, and hands the schemas in them on.

import type { Place } from "../../schema/errors.ts";
import type { Node } from "../../schema/node.ts";
import {
  type Errors,
  ROUTE_PARTS,
  type RouteData,
} from "../../schema/route.ts";
import type { Subjects } from "../description/format.ts";
import type { Comparison } from "./comparison.ts";
import { found } from "./findings.ts";

export function compareRoutes(
  comparison: Comparison,
  before: Subjects,
  after: Subjects,
): void {
  function named<T>(
    olds: Map<string, T>,
    news: Map<string, T>,
    role: string,
    outer: Place | undefined,
    both: (old: T, now: T, place: Place) => void,
  ): void {
    for (const [step, old] of olds) {
      if (news.has(step)) both(old, news.get(step)!, { outer, step });
      else comparison.report({ outer, step }, found.routeGone(role));
    }
    for (const step of news.keys()) {
      if (!olds.has(step)) {
        comparison.report({ outer, step }, found.newRoute(role));
      }
    }
  }

  function part(
    old: Node | undefined,
    now: Node | undefined,
    place: Place,
  ): void {
    if (old && now) comparison.messages(old, now, place);
    else if (old || now) {
      comparison.report(place, found.partChanged(now ? "new" : "gone"));
    }
  }

  /** An error that moves between a route and its service is the same error, so each side has both to look in. */
  function errors(olds: Errors[], news: Errors[], outer: Place): void {
    const find = (sides: Errors[], name: string) =>
      sides.find((side) => Object.hasOwn(side, name))?.[name];
    for (
      const name of new Set([
        ...Object.keys(olds[0]!),
        ...Object.keys(news[0]!),
      ])
    ) {
      const [old, now] = [find(olds, name), find(news, name)];
      const place = { outer: { outer, step: "errors" }, step: name };
      if (!old || !now) {
        comparison.report(place, now ? found.newError : found.errorGone);
      } else {
        if (old.status !== now.status) {
          comparison.report(place, found.otherStatus(old.status, now.status));
        }
        part(old.data, now.data, place);
      }
    }
  }

  function route(
    old: RouteData,
    now: RouteData,
    outer: Place,
    oldShared: Errors = {},
    newShared: Errors = {},
  ): void {
    if (old.method !== now.method) {
      comparison.report(outer, now.method ? found.gainsGet : found.losesGet);
    }
    const swapsReply = old.output && now.stream || old.stream && now.output;
    if (swapsReply) comparison.report(outer, found.otherReply);
    for (const step of swapsReply ? ["input" as const] : ROUTE_PARTS) {
      part(old[step], now[step], { outer, step });
    }
    errors([old.errors ?? {}, oldShared], [now.errors ?? {}, newShared], outer);
  }

  named(before.routes, after.routes, "route", undefined, route);
  named(
    before.services,
    after.services,
    "service",
    undefined,
    (old, now, place) => {
      errors([old.errors], [now.errors], place);
      const [olds, news] = [old, now].map(({ routes }) =>
        new Map(Object.entries(routes))
      );
      named(
        olds!,
        news!,
        "route",
        place,
        (was, is, place) => route(was, is, place, old.errors, now.errors),
      );
    },
  );
}
