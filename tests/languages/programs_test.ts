// Generated code as a programmer would use it.

import { assertEquals } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as shop from "../../examples/shop/shop.ts";
import { unwrap } from "../../mod.ts";
import { generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, service } from "../../src/service/mod.ts";
import { errorOf } from "../support/results.ts";
import { Everything, Tree } from "../support/every_kind.ts";
import { toHex } from "../support/hex.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, root } from "../support/tools.ts";
import { launchers, withServer } from "../system/servers.ts";
import { buildCpp, buildGo } from "./drivers.ts";

const Link: s.Schema<unknown, never> = s.record({
  next: s.optional(s.lazy(() => Link)),
});
const User = s.record({
  userId: s.uint,
  name: s.string,
  role: s.enumOf(["guest", "admin"]),
  born: s.optional(s.date("compact")),
  nick: s.optional(s.nullable(s.string)),
});
const description = describe({
  User,
  Link,
  Tags: s.set(s.string),
  Scores: s.dict(s.int("compact")),
  Id: s.union({ serial: s.uint, email: s.string }),
  Extra: s.json,
});
const USER = toHex(
  unwrap(
    s.encode(User, {
      userId: 7,
      name: "é",
      role: "admin",
      born: new Date(-1),
      nick: null,
    }),
  ),
);

const NAMES = [
  ...[
    "type",
    "func",
    "class",
    "errno",
    "linux",
    "int",
    "std",
    "vv",
    "codec",
    "v",
    "d",
    "value",
    "main",
    "init",
  ],
  ...[
    "user_id",
    "userId",
    "UserID",
    "user-id",
    "MarshalBinary",
    "String",
    "Error",
    "Limits",
    "UUID",
    "Entry",
    "Box",
    "Key",
  ],
  ...[
    "EOF",
    "N_U_L_L",
    "_",
    "__proto__",
    "",
    "1st",
    "é",
    "名前",
    "😀",
    "\ud800",
    "\0",
    "a\nb",
    '"',
    "'' ``",
    "\\",
    "*/ x /*",
    "??/",
  ],
  ...[
    "\n//go:build ignore",
    "\n#error no",
    "%s",
    "x".repeat(999),
    `${"x".repeat(999)}y`,
  ],
];

function hostileDescription() {
  const each = <T>(schema: T) =>
    Object.fromEntries(NAMES.map((name) => [name, schema]));
  const Choice = s.enumOf(NAMES, { open: true });
  return describe({
    ...Object.fromEntries(
      NAMES.map((name) => [name, s.record({ [name]: s.array(s.record({})) })]),
    ),
    Fields: s.record(each(s.optional(Choice, "\n#error no"))),
    Cases: s.union(each(s.uint)),
    Docs: s.doc(
      s.record(
        Object.fromEntries(
          NAMES.map((
            name,
            i,
          ) => [`f${i}`, s.doc(s.uint, `${"word ".repeat(17)}${name}`)]),
        ),
      ),
      NAMES.join(" \n\n "),
    ),
    Same: Tree,
    Tree,
    Everything,
  });
}

suite("generated Go", () => {
  it("has Go's own types, and refuses what TypeScript would not read", () =>
    inScratchFolder((folder) => {
      const program = buildGo(
        folder,
        description,
        `package main
        import ("errors"; "fmt"; "runtime"; "testing"; "time")
        func refusal(v interface{ AppendBinary([]byte) ([]byte, error) }) {
          out, err := v.AppendBinary([]byte{9})
          var fault *Error
          fmt.Println(errors.As(err, &fault), out, fault.Kind, len(fault.Path))
        }
        func main() {
          born := time.UnixMilli(-1)
          user := User{UserID: 7, Name: "é", Role: UserRoleAdmin, Born: &born, Nick: &Nullable[string]{}}
          data, _ := user.MarshalBinary()
          room := make([]byte, 0, 99)
          fmt.Printf("%x %v %v\\n", data, user.Role, testing.AllocsPerRun(9, func() { user.AppendBinary(room) }))
          fmt.Println(user.UnmarshalBinary(data[:5]), user.Name)
          fmt.Println(user.UnmarshalLimited(data, Limits{MaxBytes: 3}).(*Error).Kind)
          data, _ = (&Scores{"b": 1, "c": 1, "a": 1}).MarshalBinary()
          fmt.Printf("%x\\n", data)

          far, loop := time.Unix(1<<62, 0), Link{}
          loop.Next = &loop
          for _, v := range []interface{ AppendBinary([]byte) ([]byte, error) }{
            &User{UserID: 1 << 53}, &User{Name: "\\xff"}, &User{Role: 2}, &User{Born: &far},
            &loop, &Tags{"a", "a"}, &ID{}, &Extra{Value: []byte("{")}, &Scores{"a": 1 << 53},
          } { refusal(v) }

          var before, after runtime.MemStats
          runtime.ReadMemStats(&before)
          err := new(Tags).UnmarshalBinary([]byte{0xc3, 0xff, 0xff})
          runtime.ReadMemStats(&after)
          fmt.Println(err.(*Error).Kind, after.TotalAlloc - before.TotalAlloc < 4096)
        }`,
      );
      assertEquals(outputOf(program, []).trimEnd().split("\n"), [
        `${USER} admin 0`,
        'truncated in message["name"] at offset 5: the input ends in a field é',
        "limit-exceeded",
        toHex(unwrap(s.encode(s.dict(s.int("compact")), { a: 1, b: 1, c: 1 }))),
        ...[
          "out-of-range 1",
          "invalid-string 1",
          "invalid-value 1",
          "out-of-range 1",
          "limit-exceeded 64",
        ].map((end) => `true [9] ${end}`),
        ...[
          "invalid-value 1",
          "invalid-value 0",
          "invalid-value 0",
          "out-of-range 1",
        ].map((end) => `true [9] ${end}`),
        "truncated true",
      ]);
    }));

  it("compiles whatever the names and docs of services are", () => {
    const names = [
      ..."header baseURL readByte guardUser guard_user $ _ dispatch serveHTTP errors type"
        .split(" "),
    ];
    const doc = NAMES.join(" \n\n ");
    const errors = {
      $: { status: 400, doc },
      _: { status: 401, data: s.uint },
    };
    const routes = Object.fromEntries(
      names.map((name) => [name, { doc, guard: name, input: Tree, errors }]),
    );
    const subjects = {
      Problem: s.uint,
      ReplyHeader: s.bool,
      ShopClient: Tree,
      shop: service({
        ...routes,
        user: { guard: "user", stream: s.optional(Tree), maxBytes: Infinity },
      }),
      "*/ \n": service({ group: service(routes) }),
      read: service({ string: {} }),
      empty: service({}),
    };
    return Promise.all(
      [subjects, { bare: service({ ping: {}, count: { output: s.uint } }) }]
        .flatMap((each) =>
          [false, true].map((json) =>
            inScratchFolder((folder) => {
              const main =
                'package main\nimport "fmt"\nfunc main() { fmt.Print("built") }';
              assertEquals(
                outputOf(
                  buildGo(folder, describe(each), main, {
                    service: true,
                    json,
                  }),
                  [],
                ),
                "built",
              );
            })
          )
        ),
    ).then(() => {});
  });

  it("compiles whatever the names are", () =>
    inScratchFolder((folder) => {
      const main =
        'package main\nimport "fmt"\nfunc main() { var v Fields; v.UnmarshalBinary([]byte{0}); fmt.Printf("%q", v.Type) }';
      assertEquals(
        outputOf(buildGo(folder, hostileDescription(), main), []),
        '"\\n#error no"',
      );
    }));
});

suite("generated C++", () => {
  it("has C++'s own types, and refuses what TypeScript would not read", () =>
    inScratchFolder((folder) => {
      const program = buildCpp(
        folder,
        [description],
        `#include <cstdio>
        template <class T> void refusal(const T& value) {
          std::vector<std::uint8_t> out{9};
          const Error error = encode(value, out).value();
          std::printf("%zu %s %zu\\n", out.size(), error.kind.c_str(), error.path.size());
        }
        int main() {
          User user{7, "é", UserRole::kAdmin, vv::Time(std::chrono::milliseconds(-1)), {}};
          user.nick.emplace();
          std::vector<std::uint8_t> data;
          if (encode(user, data)) return 1;
          for (unsigned byte : data) std::printf("%02x", byte);
          std::printf(" %s", decode(data.data(), 5, user)->kind.c_str());
          std::printf(" %s %s\\n", decode(data.data(), data.size(), user, {3})->kind.c_str(), user.name.c_str());

          refusal(User{1ull << 53, "", {}, {}, {}});
          refusal(User{0, "\\xff", {}, {}, {}});
          refusal(User{0, "", UserRole{2}, {}, {}});
          refusal(User{0, "", {}, vv::Time::max(), {}});
          refusal(Tags{{"a", "a"}});
          Link link;
          for (int i = 0; i < 70; i++) link = Link{vv::Box<Link>(link)};
          refusal(link);
          link.next.emplace();
          refusal(link);
          Id id;
          id.value.emplace<Id::kEmail>("\\xc0\\x80");
          refusal(id);
        }`,
      );
      assertEquals(outputOf(program, []).trimEnd().split("\n"), [
        `${USER} truncated limit-exceeded é`,
        ...[
          "out-of-range 1",
          "invalid-string 1",
          "invalid-value 1",
          "out-of-range 1",
          "invalid-value 1",
        ].map((end) => `1 ${end}`),
        ...["limit-exceeded 64", "missing-field 1", "invalid-string 1"].map((
          end,
        ) => `1 ${end}`),
      ]);
    }));

  it("compiles whatever the names are, optimized and with GNU's macros", () =>
    inScratchFolder((folder) => {
      const main = `#include <cstdio>
        int main() {
          const std::uint8_t data[] = {0};
          Fields fields;
          Everything everything;
          std::vector<std::uint8_t> out;
          if (decode(data, 1, fields) || !decode(data, 1, everything) || encode(everything, out)) return 1;
          std::printf("%u", static_cast<unsigned>(fields.class_));
        }`;
      const program = buildCpp(folder, [hostileDescription()], main, [
        "-O2",
        "-std=gnu++17",
      ]);
      assertEquals(outputOf(program, []), `${NAMES.indexOf("\n#error no")}`);
    }));
});

suite("the Go example", () => {
  const example = join(root, "examples/go");
  const buy = (url: URL) =>
    assertEquals(
      outputOf(
        "go",
        ["run", "-buildvcs=false", "./client", `${url}api/`],
        example,
      ),
      "only 0 left\npaid 900 cents\npacked\nshipped\ndelivered\n",
    );

  it("is tidy, and its generated file is current", () => {
    assertEquals(
      readFileSync(join(example, "shop/shop.go"), "utf8"),
      generate("go", describe(shop), "shop", { service: true }),
    );
    assertEquals(
      outputOf("gofmt", ["-l", "."], example) +
        outputOf("go", ["vet", "./..."], example),
      "",
    );
  });

  it("calls the TypeScript server", () =>
    withServer(
      launchers.workerd,
      "./examples/shop/server.ts",
      (url) => Promise.resolve(buy(url)),
    ));

  it("serves its own client and that in TypeScript", () =>
    withServer(
      (module, port, folder) => {
        const program = join(folder, "server");
        outputOf(
          "go",
          ["build", "-buildvcs=false", "-o", program, module],
          example,
        );
        return [program, `127.0.0.1:${port}`];
      },
      "./server",
      async (url) => {
        buy(url);
        const api = client(shop.shop, `${url}api/`);
        const { token } = unwrap(
          await api.signIn({ name: "owner", password: "tea" }),
        );
        const asOwner = { headers: { authorization: `Bearer ${token}` } };
        unwrap(
          await api.admin.changeProduct(
            { id: 2, patch: { note: "New" } },
            asOwner,
          ),
        );
        assertEquals(unwrap(await api.listProducts({ after: 1, limit: 1 })), {
          products: [{
            id: 2,
            name: "Oolong",
            cents: 680,
            stock: 12,
            note: "New",
          }],
          next: 2,
        });
        assertEquals(
          errorOf(await api.admin.ban({ name: "owner" })).kind,
          "forbidden",
        );
      },
    ));
});
