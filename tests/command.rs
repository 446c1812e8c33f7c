//! The `zonelab` command, run as a user runs it.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

const LAMP: &str = "system:lamp
event:press
clock:1:x
int:1:0:9:0:n
process:Lamp
location:Lamp:off{initial:}
location:Lamp:dim
location:Lamp:bright{labels: goal}
location:Lamp:broken{labels: never}
edge:Lamp:off:dim:press{provided: x==1 : do: x=0}
edge:Lamp:dim:bright:press{provided: x>0 && x<1 : do: n=7}
";

const ENDLESS: &str = "int n in 0..1000000000000 process P { initial location l  l -> l do n := n + 1 }\n";

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    fn of(child: Child) -> Outcome {
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { status: output.status.code().expect("ended by a signal"), out, err }
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

fn start(arguments: &[&str], input: impl AsRef<[u8]>) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zonelab"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    command.env("COLUMNS", "100").env("NO_COLOR", "1").env_remove("ZONELAB_URL");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // After a mistake of usage, nothing is read.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    Outcome::of(start(arguments, input))
}

fn check(flags: &[&str], model: impl AsRef<[u8]>) -> Outcome {
    run(&[&["check", "-"], flags].concat(), model)
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected\n{part}\nin\n{text}");
}

#[test]
fn a_verdict_with_its_counts_and_its_run() {
    let outcome = check(&["--labels", "goal", "--order", "bfs"], LAMP);
    assert_eq!((outcome.status, outcome.err.as_str()), (0, ""));
    assert_has(&outcome.out, "reachable: goal\n");
    assert_has(&outcome.out, " stored, 3 discrete states\n");
    let table = "
   step  delay  time  event  moves               x    n
  start            0         Lamp: off           0    0
      1      1     1  press  Lamp: off → dim     0    0
      2    1/2   3/2  press  Lamp: dim → bright  1/2  7
";
    assert_has(&outcome.out, table);
    assert_has(&check(&["--labels", "never"], LAMP).out, "unreachable: never\n");
    assert_has(&check(&[], LAMP).out, "explored: ");
}

#[test]
fn the_deciding_step_is_marked_with_its_values() {
    let outcome = run(&["check", "models/deadline.zl"], "");
    assert_eq!(outcome.status, 1);
    for part in ["holds: within 4\n", "fails: within 3\n", "\n>     1 ", "> Decided at step 1", "until(reply) = "] {
        assert_has(&outcome.out, part);
    }
    assert!(outcome.out.ends_with("2 checks: 1 holds, 1 fails\n"));
}

#[test]
fn a_claim_is_asked_of_any_format_and_its_errors_show_its_text() {
    let outcome = check(&["--claim", "never Lamp.bright"], LAMP);
    assert_eq!(outcome.status, 1);
    assert_has(&outcome.out, "fails: never Lamp.bright\n");
    let outcome = check(&["--claim", "reach Lamp.brigth"], LAMP);
    assert_eq!((outcome.status, outcome.out.as_str()), (2, ""));
    assert_has(&outcome.err, "<claim>:1:12\n  |\n1 | reach Lamp.brigth\n  |            ^^^^^^\n");
    assert_has(&run(&["dot", "-", "--zones", "--claim", "reach Lamp.dim"], LAMP).out, "peripheries=2");
    for flags in [&["--claim", "reach goal", "--labels", "goal"][..], &["--cycle"], &["--labels", "", "--zeno"]] {
        assert_eq!(check(flags, LAMP).status, 2, "{flags:?}");
    }
}

#[test]
fn a_link_to_a_claim_has_it_as_the_last_check() {
    let link = |claim, model: &str| run(&["link", "-", "--claim", claim], model);
    let with_check = format!("{LAMP}\ncheck reach goal\n");
    assert_eq!(link("reach goal", LAMP).out, run(&["link", "-", "--check", "reach goal"], &with_check).out);
    assert_has(&link("reach goal", &with_check).err, "use `--check`");
    let outcome = link("reach goal clock y", LAMP);
    assert_eq!((outcome.status, outcome.out.as_str()), (2, ""));
}

#[test]
fn a_bound_is_a_number_that_neither_holds_nor_fails() {
    let checks =
        "check max n\ncheck max on press: x when Lamp.dim\ncheck max x\ncheck min x when Lamp.broken\ncheck reach goal";
    let outcome = check(&[], format!("{LAMP}{checks}"));
    assert_eq!(outcome.status, 0);
    for part in ["bound 7: max n\n", "bound 1, not attained: max on ", "bound ∞: max x\n", "unreachable: min x "] {
        assert_has(&outcome.out, part);
    }
    assert!(outcome.out.ends_with("5 checks: 1 holds, 4 bounds\n"), "{}", outcome.out);
}

#[test]
fn a_lasso_says_what_repeats_and_what_never_comes() {
    let model = |edges| {
        format!("clock x, y process P {{ initial location a  location b invariant x <= 2  location c  {edges} }}")
    };
    let ask = |claim, edges| check(&["--claim", claim], model(edges)).out;
    let periodic = ask("P.b leads to P.c", "a -> b do reset x  b -> b when x == 2 do reset x");
    assert_has(&periodic, "\n  ↻ repeats for ever\n      2      2 ");
    assert_has(&periodic, "↻ Step 2 repeats for ever, and each lap takes 2. `P.c` never comes.\n");
    assert_has(&periodic, "> The wait begins after step 1, at time 0.\n");
    let waiting = ask("eventually P.c", "a -> c");
    assert_has(&waiting, "\n   wait ");
    assert_has(&waiting, "↻ The run takes no step, and waits for ever. `P.c` never comes.\n");
    assert_has(&ask("never zeno", "a -> b  b -> a"), "Steps 1 to 2 repeat for ever while no time passes: a Zeno loop.");

    // Each lap enters `b` a little sooner after the reset of `x` than the one before.
    let edges =
        "location d invariant y < 2  a -> b when x > 0 do reset y  b -> d when x == 2 do reset x  d -> b do reset y";
    let drifting = ask("P.b leads to P.c", edges);
    for part in ["\n  ↻ lap 1\n", "\n  ↻ lap 3\n", "with delays that keep changing. `P.c` never comes.\n"] {
        assert_has(&drifting, part);
    }
}

#[test]
fn a_cycle_through_labels() {
    let model = format!("{LAMP}edge:Lamp:bright:bright:press{{provided: x<9}}");
    let outcome = check(&["--labels", "goal", "--cycle"], &model);
    assert!(outcome.status == 0 && outcome.out.starts_with("no cycle: "), "{}", outcome.out);
    let outcome = check(&["--labels", "goal", "--cycle", "--zeno"], &model);
    assert!(outcome.status == 0 && outcome.out.starts_with("cycle: "), "{}", outcome.out);
}

#[test]
fn a_wide_run_lists_what_each_step_sets() {
    let model = LAMP.replace("clock:1:x", "clock:1:x\nclock:60:idle");
    let outcome = check(&["--labels", "goal"], &model);
    assert_has(&outcome.out, "Lamp: off → dim     x = 0\n");
    assert_has(&outcome.out, "Lamp: dim → bright  n = 7\n");
    assert_has(&outcome.out, "idle[1] = 0, idle[2] = 0");
    assert!(outcome.out.lines().all(|line| line.chars().count() <= 100), "{}", outcome.out);
    assert_has(&check(&["--labels", "goal", "--full"], &model).out, "idle[59] = 3/2");
}

#[test]
fn a_long_run_keeps_its_ends_and_its_deciding_step() {
    let model = "int n in 0..500 event tick, done
        process P { clock x initial location l  location over
          l -> l on tick when n < 500 do n := n + 1
          l -> over on done when n == 500 and x <= 1 }
        check reach on tick: n == 250 and until(done) <= 1";
    let short = check(&[], model).out;
    assert_has(&short, "\n>   251 ");
    assert_has(&short, "… 232 more steps");
    assert_has(&short, "P: l → over");
    assert!(short.lines().count() < 60);
    assert_eq!(check(&["--full"], model).out.matches("P: l → l").count(), 500);
}

#[test]
fn exit_statuses_take_precedence_in_order() {
    let status = |checks: &str| check(&["--max-nodes", "50"], format!("{ENDLESS}{checks}")).status;
    let (holds, fails, unknown) = ("check reach n == 1\n", "check never n == 2\n", "check never n == 99999\n");
    assert_eq!(status(holds), 0);
    assert_eq!(status(&[holds, unknown].concat()), 3);
    assert_eq!(status(&[unknown, fails].concat()), 1);
    assert_eq!(status(&[fails, "check never 5 / (n - 3) == 99"].concat()), 2);
}

#[test]
fn limits_give_unknown_with_the_reason() {
    for (flag, value, cause) in
        [("--max-nodes", "10", "nodes"), ("--timeout", "0.05", "time"), ("--max-memory", "2", "memory")]
    {
        let outcome = check(&[flag, value, "--json"], ENDLESS);
        let answer = &outcome.json()["results"][0];
        assert_eq!((outcome.status, &answer["verdict"], &answer["cause"]), (3, &json!("unknown"), &json!(cause)));
    }
    let outcome = check(&["--max-nodes", "10"], ENDLESS);
    assert_has(&outcome.out, "unknown: ");
    assert_has(&outcome.out, "10 nodes visited");
}

#[test]
fn pruning_changes_the_search() {
    let drifting =
        "clock x, y process P { initial location l invariant y <= 1  l -> l when y == 1 and x > 0 do reset y }";
    assert_eq!(check(&["--max-nodes", "99", "--order", "bfs"], drifting).status, 0);
    assert_eq!(check(&["--max-nodes", "99", "--order", "bfs", "--pruning", "inclusion"], drifting).status, 3);
}

#[test]
fn json_is_the_librarys_report() {
    let outcome = check(&["--json", "--labels", "goal"], LAMP);
    let mut options = zonelab::Options::default();
    options.labels = Some(vec!["goal".into()]);
    assert_eq!(outcome.json(), serde_json::to_value(zonelab::check(LAMP, &options)).unwrap());
    assert_eq!(outcome.json()["results"][0]["witness"]["steps"][1]["edges"][0]["line"], 11);
}

#[test]
fn json_is_printed_for_every_kind_of_bad_input() {
    for (arguments, input, cause) in [
        (&["check", "-", "--json"][..], &b"system:s\nproces:P"[..], "proces"),
        (&["check", "-", "--json", "--labels", "gaol"], LAMP.as_bytes(), "gaol"),
        (&["check", "-", "--json"], b"\0\x01\x02\x03\0\0", "binary"),
        (&["check", "--json", "no-such-file.zl"], b"", "no such file"),
        (&["check", "--json", "models"], b"", if cfg!(windows) { "cannot read" } else { "folder" }),
        (&["check", "--json"], b"", "<MODEL>"),
        (&["check", "-", "--order", "sideways", "--json"], b"", "sideways"),
        (&["check", "-", "--timeout", "-1", "--json"], b"", "seconds"),
        (&["check", "-", "--labels", "a", "--check", "b", "--json"], b"", "cannot be used with"),
    ] {
        let outcome = run(arguments, input);
        let (report, error) = (outcome.json(), &outcome.json()["diagnostics"][0]);
        assert_eq!((outcome.status, &report["version"], &error["severity"]), (2, &json!(1), &json!("error")));
        assert!(error["line"].as_u64() >= Some(1));
        assert_has(error["message"].as_str().unwrap(), cause);
    }
}

#[test]
fn an_error_stands_under_its_line() {
    let model = "system:s\nprocess:時é\nlocation:時é:l{invariant: oops < 1}\n";
    let expected = " --> <stdin>:3:26
  |
3 | location:時é:l{invariant: oops < 1}
  |                           ^^^^
";
    for text in [model.into(), model.replace('\n', "\r"), format!("\u{feff}{}", model.replace('\n', "\r\n"))] {
        let outcome = check(&[], text);
        assert_eq!((outcome.status, outcome.out.as_str()), (2, ""));
        assert_has(&outcome.err, expected);
    }
}

#[test]
fn a_fault_comes_with_its_run() {
    let outcome = check(&[], LAMP.replace("n=7", "n=10"));
    assert_eq!(outcome.status, 2);
    for part in ["would become 10", "<stdin>:11:", "Lamp: off → dim"] {
        assert_has(&outcome.err, part);
    }
}

#[test]
fn model_text_cannot_steer_the_terminal() {
    let steering = "\u{1b}]0;title\u{7}\u{9b}2J\u{202e}";
    for model in [
        format!("system:s\nprocess:P{steering} # {steering}"),
        format!("process P {{ initial location l }} check \"{steering}\" reach P.l"),
    ] {
        let outcome = check(&[], model);
        let printed = outcome.out + &outcome.err;
        assert_has(&printed, "]0;title");
        assert!(!printed.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']), "{printed:?}");
    }
}

#[test]
fn a_path_and_standard_input_are_decoded_alike() {
    let saved = format!("\u{feff}# é\n{LAMP}").replace('\n', "\r\n");
    let bytes: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let path = format!("{}/saved on Windows.tck", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, &bytes).unwrap();
    let clean = check(&["--labels", "goal"], LAMP).out;
    assert_eq!(check(&["--labels", "goal"], &bytes).out, clean);
    assert_eq!(run(&["check", &path, "--labels", "goal"], "").out, clean);
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_answers_status() {
    // The output is more than a pipe holds, so some write comes after the closing.
    let model = format!("{ENDLESS} check never n == 5000");
    for flag in ["--json", "--full"] {
        let mut child = start(&["check", "-", flag], &model);
        drop(child.stdout.take());
        let outcome = Outcome::of(child);
        assert_eq!((outcome.status, outcome.err.as_str()), (1, ""));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_gives_unknown_with_counts() {
    let child = start(&["check", "-", "--timeout", "60", "--json"], ENDLESS);
    let catches_interrupts = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    assert!((0..3_000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        catches_interrupts()
    }));
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    let outcome = Outcome::of(child);
    let answer = &outcome.json()["results"][0];
    assert_eq!((outcome.status, &answer["verdict"], &answer["cause"]), (3, &json!("unknown"), &json!("stopped")));
    assert!(answer["stats"]["visited"].is_u64());
}

#[test]
fn a_link_holds_the_model_and_the_query() {
    let fragment = |keys: &[(&str, &str)]| zonelab::link_fragment(LAMP, keys);
    assert_eq!(run(&["link", "-"], LAMP).out, format!("http://localhost:4173/{}\n", fragment(&[])));
    let flags = ["link", "-", "--base", "https://example.org/course/#old", "--labels", "a, b", "--view", "zones"];
    let expected = format!("https://example.org/course/{}\n", fragment(&[("labels", "a,b"), ("view", "zones")]));
    assert_eq!(run(&flags, LAMP).out, expected);
    let cycle = run(&["link", "-", "--labels", "a", "--cycle", "--zeno"], LAMP).out;
    assert!(cycle.ends_with("&labels=a&cycle=1&zeno=1\n"), "{cycle}");
    assert_eq!(run(&["link", "no-such-file.zl"], "").status, 2);
}

#[test]
fn the_checksum_is_one_more_key_after_the_model() {
    assert_eq!(
        run(&["link", "-", "--view", "run", "--base", "/"], "clock x").out,
        "/#m=S87JT85WqAAA&crc=bd0c4892&view=run\n"
    );
}

#[test]
fn a_long_link_gets_a_warning_and_one_that_browsers_refuse_is_not_printed() {
    let link_to_noise = |length| {
        let mut rng = fastrand::Rng::with_seed(1);
        let noise: String = std::iter::repeat_with(|| rng.alphanumeric()).take(length).collect();
        run(&["link", "-"], format!("# {noise}"))
    };
    assert_eq!(link_to_noise(7_000).err, "");

    let long = link_to_noise(9_000);
    assert!(long.status == 0 && long.out.contains("#m="));
    assert_has(&long.err, "mail or chat may cut it");

    let too_long_for_firefox = link_to_noise(1_050_000);
    assert!(too_long_for_firefox.status == 0 && too_long_for_firefox.out.contains("#m="));
    assert_has(&too_long_for_firefox.err, "Firefox will not open it");

    let oversized = link_to_noise(2_200_000);
    assert_eq!((oversized.status, oversized.out.as_str()), (2, ""));
    assert_has(&oversized.err, "too large for a link");
}

#[test]
fn dot_draws_the_automata_or_says_why_not() {
    let outcome = run(&["dot", "-"], LAMP);
    assert!(outcome.status == 0 && outcome.out.starts_with("digraph"));
    assert_has(&outcome.out, "bright");
    let broken = run(&["dot", "-"], LAMP.replace("n=7", "m=7"));
    assert_eq!((broken.status, broken.out.as_str()), (2, ""));
    assert_has(&broken.err, "<stdin>:11:");
}

#[test]
fn dot_draws_the_zone_graph_of_a_query() {
    let whole = run(&["dot", "-", "--zones", "--labels", "goal"], LAMP);
    assert!(whole.status == 0 && whole.out.starts_with("digraph zones"));
    assert_has(&whole.out, "bright");
    assert!(!run(&["dot", "-", "--zones", "--max-nodes", "1"], LAMP).out.contains("bright"));
    for flags in [["--labels", "goal"], ["--pruning", "none"]] {
        let outcome = run(&[&["dot", "-"], &flags[..]].concat(), LAMP);
        assert_eq!(outcome.status, 2);
        assert_has(&outcome.err, "--zones");
    }
}

#[test]
fn the_examples_of_the_manual_are_real() {
    let block = |page: &'static str, fence| page.split(fence).nth(1).unwrap().split("```").next().unwrap();
    let (_, shown) = block(include_str!("../docs/command.md"), "```console\n").split_once('\n').unwrap();
    assert_eq!(run(&["check", "models/deadline.zl", "--check", "within 3"], "").out, shown);
    assert_has(&check(&[], block(include_str!("../README.md"), "```zl\n")).out, "`reply` comes 4 after `request`");
}

const KETTLE: &str = include_str!("uppaal/files/kettle.xml");

/// A folder of this name that holds just these files.
fn folder(name: &str, files: &[(&str, &str)]) -> String {
    let folder = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(format!("{folder}/{name}"), text).unwrap());
    folder
}

#[test]
fn an_error_in_xml_shows_its_line_of_the_xml() {
    let outcome = check(&[], KETTLE.replace("cups &lt; 2</label>", "cups &lt; mugs</label>"));
    assert_eq!((outcome.status, outcome.out.as_str()), (2, ""));
    assert_has(&outcome.err, "in `Kettle`, edge `select -> _id2`, guard: ");
    assert_has(&outcome.err, "<stdin>:47:11\n   |\n47 | cups &lt; mugs</label>\n   |           ^^^^\n");
}

#[test]
fn xml_on_one_long_line_shows_what_is_around_the_error() {
    let xml = format!("<nta>{}<system>system oops;</system>{0}</nta>", " ".repeat(30_000));
    let outcome = check(&[], xml);
    assert_has(&outcome.err, "<stdin>:1:30021\n");
    let mut lines = outcome.err.lines().skip_while(|line| !line.contains("<system>system oops;"));
    assert_eq!(lines.next().unwrap().find("oops"), lines.next().unwrap().find("^^^^"));
}

#[test]
fn a_faulty_query_counts_only_when_it_is_asked() {
    let xml = KETTLE.replace("cups == 2", "mugs == 2");
    let all = check(&[], &xml);
    assert_eq!(all.status, 2);
    assert_has(&all.out, "fails: A[] Guest(0).waiting imply K.x <= 4\n");
    for (flags, status) in [(["--check", "2"], 2), (["--check", "3"], 1), (["--check", "4"], 0), (["--labels", ""], 0)]
    {
        let outcome = check(&flags, &xml);
        assert_eq!((outcome.status, outcome.err.contains("mugs")), (status, status == 2), "{flags:?}");
    }
}

#[test]
fn a_q_file_beside_a_model_without_queries_is_used() {
    let bare = format!("{}</nta>", &KETTLE[..KETTLE.find("<queries>").unwrap()]);
    let queries = "/* One */\nE<> cups == 1\nE<> mugs == 1\n";
    let files = [("bare.xml", &*bare), ("bare.q", queries), ("own.xml", KETTLE), ("own.q", queries)];
    let folder = folder("beside", &files);
    let [bare, own, q] = ["bare.xml", "own.xml", "own.q"].map(|name| format!("{folder}/{name}"));
    let outcome = run(&["check", &bare], "");
    assert_has(&outcome.out, "holds: E<> cups == 1\n");
    assert_has(&outcome.err, "bare.q:3:5\n");
    assert_has(&run(&["check", &own, "--check", "2"], "").out, "holds: E<> cups == 2\n");
    assert_has(&run(&["check", &own, "--queries", &q, "--check", "1"], "").out, "holds: E<> cups == 1\n");
    assert_has(&run(&["export", &bare, "--format", "xml"], "").out, "<comment>One</comment>");
    assert_has(&run(&["check", &q], "").err, "holds only queries");
}

#[test]
fn export_link_and_dot_take_xml() {
    let text = run(&["export", "-", "--format", "text"], KETTLE).out;
    assert_eq!(text, include_str!("uppaal/files/kettle.xta"));
    assert_eq!(
        run(&["export", "-", "--format", "text"], run(&["export", "-", "--format", "xml"], &text).out).out,
        text
    );
    assert_eq!(run(&["export", "-", "--format", "xml"], LAMP).status, 2);

    let link = |text: &str, keys| format!("http://localhost:4173/{}\n", zonelab::link_fragment(text, keys));
    assert_eq!(
        run(&["link", "-", "--check", "3"], KETTLE).out,
        link(&text, &[("check", "A[] Guest(0).waiting imply K.x <= 4")])
    );
    let claimed = text.replace("/* coordinates", "check reach K.cold\n\n/* coordinates");
    assert_eq!(
        run(&["link", "-", "--claim", "reach K.cold"], KETTLE).out,
        link(&claimed, &[("check", "reach K.cold")])
    );
    assert_has(&run(&["dot", "-"], KETTLE).out, "thirsty");
    assert_has(&run(&["dot", "-", "--zones", "--check", "2"], KETTLE).out, "digraph zones");
}

#[test]
fn the_example_for_users_of_uppaal_is_real() {
    let manual = include_str!("../docs/uppaal.md");
    let text = manual.split("```xta\n").nth(1).unwrap().split("```").next().unwrap();
    let report = check(&["--json"], text).json();
    let holds: Vec<_> = report["results"].as_array().unwrap().iter().map(|answer| &answer["holds"]).collect();
    assert_eq!(holds, [true, false, true]);
    assert_has(report["results"][1]["summary"].as_str().unwrap(), "Zeno path");
    assert_eq!(report["diagnostics"][0]["query"], "Lamp.on leads to Lamp.off");

    let xml = run(&["export", "-", "--format", "xml"], text).out;
    assert_eq!(run(&["export", "-", "--format", "text"], &xml).out, text);
    let folder = folder("manual", &[("lamp.xml", &xml)]);
    let statuses = manual.lines().filter_map(|line| line.strip_prefix("zonelab ")).map(|line| {
        let line = line.split('#').next().unwrap().replace("lamp.xml", "\"FILE\"");
        let file = format!("{folder}/lamp.xml");
        let parts = line.split('"').enumerate().flat_map(|(index, part)| match part {
            "FILE" => vec![&*file],
            _ if index % 2 == 1 => vec![part],
            _ => part.split_whitespace().collect(),
        });
        run(&parts.collect::<Vec<_>>(), "").status
    });
    assert_eq!(statuses.collect::<Vec<_>>(), [1, 1, 0, 0]);
}
