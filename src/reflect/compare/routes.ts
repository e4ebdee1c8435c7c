// Compares routes and services, and hands the schemas in them on.

import { NETWORK_LIMITS } from "../../core/options.ts";
import type { Place } from "../../schema/errors.ts";
import type { Node } from "../../schema/node.ts";
import {
  errorNamed,
  type Errors,
  isGroup,
  ROUTE_LIMITS,
  ROUTE_PARTS,
  type ServiceData,
  type ServiceRoute,
} from "../../schema/route.ts";
import type { Subjects } from "../description/format.ts";
import type { Comparison } from "./comparison.ts";
import { found } from "./findings.ts";

export function compareRoutes(
  comparison: Comparison,
  before: Subjects,
  after: Subjects,
): void {
  let isInService = false;

  function named<T>(
    olds: Map<string, T>,
    news: Map<string, T>,
    roleOf: (member: T) => string,
    outer: Place | undefined,
    both: (old: T, now: T, place: Place) => void,
  ): void {
    for (const [step, old] of olds) {
      if (news.has(step)) both(old, news.get(step)!, { outer, step });
      else comparison.report({ outer, step }, found.routeGone(roleOf(old)));
    }
    for (const [step, now] of news) {
      if (!olds.has(step)) {
        comparison.report({ outer, step }, found.newRoute(roleOf(now)));
      }
    }
  }

  function part(
    old: Node | undefined,
    now: Node | undefined,
    place: Place,
  ): void {
    if (old && now) comparison.messages(old, now, place, isInService);
    else if (old || now) {
      comparison.report(place, found.partChanged(now ? "new" : "gone"));
    }
  }

  /** An error that moves between a route, its group and its service is the same error, so each side has all to look in. */
  function errors(olds: Errors[], news: Errors[], outer: Place): void {
    const find = (scopes: Errors[], name: string) =>
      scopes.map((scope) => errorNamed(scope, name)).find(Boolean);
    for (const name of Object.keys({ ...olds[0], ...news[0] })) {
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

  function route(old: ServiceRoute, now: ServiceRoute, outer: Place): void {
    if (old.method !== now.method) {
      comparison.report(outer, now.method ? found.gainsGet : found.losesGet);
    }
    if (old.guard !== now.guard) {
      comparison.report(outer, found.otherGuard(old.guard, now.guard));
    }
    for (const limit of ROUTE_LIMITS) {
      const [from, to] = [old, now].map((side) =>
        side[limit] ?? NETWORK_LIMITS[limit]
      );
      if (from !== to) {
        comparison.report(outer, found.otherLimit(limit, from!, to!));
      }
    }
    const swapsReply = old.output && now.stream || old.stream && now.output;
    if (swapsReply) comparison.report(outer, found.otherReply);
    for (const step of swapsReply ? ["input" as const] : ROUTE_PARTS) {
      part(old[step], now[step], { outer, step });
    }
  }

  /** Takes two routes, groups or services, with the errors that are declared around each. */
  function member(
    old: ServiceRoute | ServiceData,
    now: ServiceRoute | ServiceData,
    place: Place,
    oldAround: Errors[] = [],
    newAround: Errors[] = [],
  ): void {
    const olds = [old.errors ?? {}, ...oldAround];
    const news = [now.errors ?? {}, ...newAround];
    if (isGroup(old) && isGroup(now)) {
      errors(olds, news, place);
      named(
        new Map(Object.entries(old.routes)),
        new Map(Object.entries(now.routes)),
        roleOf,
        place,
        (was, is, place) => member(was, is, place, olds, news),
      );
    } else if (isGroup(old) || isGroup(now)) {
      comparison.report(place, found.routeGone(roleOf(old)));
      comparison.report(place, found.newRoute(roleOf(now)));
    } else {
      route(old, now, place);
      errors(olds, news, place);
    }
  }

  named(before.routes, after.routes, roleOf, undefined, member);
  isInService = true;
  named(before.services, after.services, () => "service", undefined, member);
}

function roleOf(member: ServiceRoute | ServiceData): string {
  return isGroup(member) ? "group" : "route";
}
