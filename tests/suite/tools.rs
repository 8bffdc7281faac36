//! Campaigns with other people's compilers and machines, played by shell scripts around keller.
#![cfg(unix)]

use std::io::Read;

use crate::common::{Desk, KELLER};

/// The summary of a campaign in which `role` is a script that gets the file as `$1`.
fn against(desk: &Desk, role: &str, script: &str, more: &str) -> serde_json::Value {
    desk.write("tool.sh", script.replace("keller", &shlex::try_quote(KELLER).unwrap()));
    let output = desk.keller(&format!("difftest {more} --{role} 'sh tool.sh {{}}' --format json"));
    let json = output.json();
    assert_eq!(output.status, i32::from(json["disagreed"] != 0), "{output:?}");
    json
}

fn is_running(desk: &Desk, pid_file: &str) -> bool {
    let pid = std::fs::read_to_string(desk.path(pid_file)).unwrap();
    let state = || {
        std::process::Command::new("ps").args(["-o", "stat=", "-p", pid.trim()]).output().unwrap()
    };
    // A killed process takes a moment to go, and may stay as a zombie of init.
    (0..100).all(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        !matches!(state().stdout.first(), None | Some(b'Z'))
    })
}

#[test]
fn right_tools_agree() {
    let desk = Desk::new();
    for (role, script) in
        [("compiler", "keller compile \"$1\" --abstract"), ("machine", "keller run \"$1\"")]
    {
        let summary = against(&desk, role, script, "c0 --count 40");
        assert!(summary["disagreed"] == 0 && summary["agreed"].as_u64() > Some(35), "{summary}");
    }
}

#[test]
fn a_wrong_compiler_gives_a_small_counterexample_that_replays() {
    let desk = Desk::new();
    let summary =
        against(&desk, "compiler", "keller compile \"$1\" | sed s/SUB/ADD/", "c0 --fail-fast");
    let found = &summary["counterexample"];
    assert!(
        found["size"].as_u64() <= Some(5) && found["program"].as_str().unwrap().contains(" - "),
        "{found}"
    );
    let replay = summary["replay"].as_str().unwrap().strip_prefix("keller ").unwrap();
    let again = desk.keller(&format!("{replay} --format json"));
    assert_eq!((again.status, &again.json()["counterexample"]["actual"]), (1, &found["actual"]));

    let saved = format!("counterexample-0-{}.c0.am0", found["index"]);
    let listing = std::fs::read_to_string(desk.path(&saved)).unwrap();
    assert!(found["listing"] == listing && listing.contains("ADD") && found["minimal"] == true);
    assert!(desk.keller(replay).stdout.contains(&listing));
    desk.write("tool.sh", format!("'{KELLER}' compile \"$1\""));
    assert_eq!(desk.keller(replay).status, 0, "the tool has been mended");
}

#[test]
fn shrinking_keeps_a_failure_that_two_edits_lead_to() {
    let options = "c0 --count 5 -j1 --edition bonn-2012 --strict --features if,while";
    let summary =
        against(&Desk::new(), "compiler", "keller compile \"$1\" | sed s/LE/LT/", options);
    // One `if` or `while`, with one statement in it, shows the bug.
    let program = summary["counterexample"]["program"].as_str().unwrap();
    assert!(program.contains("<=") && program.matches(" = ").count() <= 2, "{program}");
}

#[test]
fn shrinking_asks_a_compiler_about_no_program_twice() {
    let desk = Desk::new();
    let script = "cksum < \"$1\" >> calls; keller compile \"$1\" | sed s/SUB/ADD/";
    against(&desk, "compiler", script, "c0 --fail-fast --jobs 1 --features -scanf,-layout");
    let calls = std::fs::read_to_string(desk.path("calls")).unwrap();
    let distinct = std::collections::HashSet::<_>::from_iter(calls.lines()).len();
    // The last program is run once more for the report.
    assert!(calls.lines().count() <= distinct + 1 && distinct < 200, "{calls}");
}

#[test]
fn a_compiler_is_judged_by_what_its_code_does() {
    let desk = Desk::new();
    for (language, script, difference) in [
        ("c0", "echo 'LIT 3; l: STORE 1; LOAD 1; LOAD 1; MUL; JMP l'", "overrun"),
        ("pl0", "echo 'l: INT 1000000; JMP l'", "overrun"),
        ("c0", "keller compile \"$1\" --abstract; echo 'LIT 0'", "leftover"),
        ("pl0", "keller compile \"$1\" --abstract | sed 's/RET/LIT 0; RET/'", "leftover"),
        ("c", "keller compile \"$1\" | sed -E 's/enter [0-9]+/enter 1/'", "past-enter"),
        ("c0", "keller compile \"$1\" > elsewhere", "unreadable"),
        ("c", "(echo 'int padding[5];'; cat \"$1\") | keller compile - --lang c", ""),
        ("c", "keller compile \"$1\" --edition vam", ""),
        ("pl0", "keller compile \"$1\" --edition wirth", ""),
    ] {
        let more = format!("{language} --count 8 --shrink-time 0 --features -faults");
        let summary = against(&desk, "compiler", script, &more);
        let found = summary["counterexample"]["difference"].as_str().unwrap_or_default();
        assert_eq!(found, difference, "{script}: {summary:#}");
    }
}

#[test]
fn a_hang_up_ends_a_campaign_unless_it_is_ignored() {
    let desk = Desk::new();
    desk.write("tool.sh", format!("kill -HUP $PPID; '{KELLER}' run \"$1\""));
    let campaign = ["difftest", "c0", "--count", "5", "--machine", "sh tool.sh"];
    let status = |trap: &str| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("{trap} exec \"$@\""), "sh", KELLER]).args(campaign);
        shell.current_dir(desk.path("")).output().unwrap().status
    };
    assert!(status("trap '' HUP;").success());
    // Unless this test itself runs under `nohup`.
    let ignored = std::process::Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap();
    assert_eq!(status("").success(), ignored.success());
}

#[test]
#[ignore = "builds the examples with cargo"]
fn the_examples_tell_a_right_compiler_from_a_wrong_one() {
    let desk = Desk::new();
    desk.write(
        "bytes",
        Vec::from_iter((0..4096_u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 24) as u8)),
    );
    for (example, language, slip) in
        [("quickcheck", "c0", "s/SUB/ADD/"), ("arbitrary", "pl0", "s/WRITE/NOP/")]
    {
        let passes = |edit: &str| {
            let compiler = format!("'{KELLER}' compile - --lang {language} | sed '{edit}'");
            let mut cargo = std::process::Command::new(env!("CARGO"));
            cargo.args(["run", "--quiet", "--example", example, "--", "sh", "-c", &compiler]);
            cargo.stdin(std::fs::File::open(desk.path("bytes")).unwrap());
            cargo.current_dir(crate::common::root()).output().unwrap().status.success()
        };
        assert!(passes("") && !passes(slip), "{example}");
    }
}

#[test]
fn only_the_lenient_comparison_lets_a_machine_go_on_where_ours_is_stuck() {
    let (desk, script) = (Desk::new(), "keller run \"$1\" || echo 99 oops");
    assert_eq!(against(&desk, "machine", script, "c0 --count 60 --lenient")["disagreed"], 0);
    assert_ne!(against(&desk, "machine", script, "c0 --count 60 --fail-fast")["disagreed"], 0);
    let silent = against(&desk, "machine", "keller run \"$1\"; true", "c0 --count 60 --fail-fast");
    assert_eq!(silent["counterexample"]["difference"], "outcome");
}

#[test]
fn a_narrow_machine_passes_within_its_range() {
    let (desk, script) =
        (Desk::new(), "grep -Eq 'LIT -?[0-9]{6}' \"$1\" && exit 9; keller run \"$1\"");
    assert_eq!(against(&desk, "machine", script, "c0 --count 60 --int-bits 16")["disagreed"], 0);
    assert_ne!(against(&desk, "machine", script, "c0 --count 60 --fail-fast")["disagreed"], 0);
}

#[test]
fn each_misbehaviour_is_a_finding_and_leaves_no_process() {
    for (role, script, difference) in [
        ("compiler", "exit 7", "crash"),
        ("machine", "kill -SEGV $$", "crash"),
        ("compiler", "echo hello world", "unreadable"),
        ("machine", "echo hello world", "unreadable"),
        ("compiler", "yes", "flood"),
        ("machine", "sleep 60", "timeout"),
    ] {
        let desk = Desk::new();
        let timeout = if difference == "timeout" { "0.5" } else { "30" };
        let script = format!("sleep 60 & echo $! > child\n{script}");
        let summary = against(&desk, role, &script, &format!("c0 --count 1 --timeout {timeout}"));
        assert_eq!(summary["counterexample"]["difference"], difference, "{script}");
        assert!(!is_running(&desk, "child"), "{script}");
    }
}

#[test]
fn a_command_meets_no_shell() {
    let desk = Desk::new();
    let output =
        desk.keller("difftest c0 --count 1 --compiler 'echo {} ; touch made $(touch made)'");
    assert!(output.status == 1 && !desk.path("made").exists(), "{output:?}");
}

#[test]
fn an_interrupt_still_prints_the_summary() {
    let desk = Desk::new();
    desk.write("tool.sh", "echo $$ > child; kill -INT $PPID; sleep 60");
    let mut child = desk
        .command("difftest c0 --jobs 1 --timeout 1m --machine 'sh tool.sh' --format json")
        .spawn()
        .unwrap();
    let mut stdout = String::new();
    child.stdout.take().unwrap().read_to_string(&mut stdout).unwrap();
    assert!(
        child.wait().unwrap().code() == Some(4) && stdout.contains("\"interrupted\": true"),
        "{stdout}"
    );
    assert!(!is_running(&desk, "child"));
}

fn assert_gcc_agrees(arguments: &str) {
    let summary =
        Desk::new().keller(&format!("difftest {arguments} --cc gcc --format json")).json();
    assert!(summary["disagreed"] == 0 && summary["agreed"].as_u64() >= Some(300), "{summary:#}");
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_on_c0() {
    assert_gcc_agrees("c0 --count 450");
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_on_c1() {
    assert_gcc_agrees("c1 --count 450");
}

#[test]
#[ignore = "needs gcc"]
fn a_c_compiler_that_differs_is_noticed() {
    let output = Desk::new()
        .keller("difftest c0 --cc \"gcc '-Dwhile(c)=if(c)'\" --count 20 --fail-fast --format json");
    assert_eq!(output.json()["disagreed"], 1, "{output:?}");
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_on_c() {
    assert_gcc_agrees("c --count 380");
}

#[test]
#[ignore = "needs GHC"]
fn ghc_agrees_on_h0() {
    for (more, least) in [("--count 40", 28), ("--count 6 --seed 1 --division truncate", 3)] {
        let arguments = format!("difftest h0 {more} --cc ghc --timeout 2m --format json");
        let summary = Desk::new().keller(&arguments).json();
        assert!(
            summary["disagreed"] == 0 && summary["agreed"].as_u64() >= Some(least),
            "{summary:#}"
        );
    }
}

#[test]
#[ignore = "needs GHC"]
fn a_haskell_compiler_that_truncates_is_noticed() {
    let desk = Desk::new();
    desk.write("tool.sh", "sed -i 's/`div`/`P.quot`/g; s/`mod`/`P.rem`/g' \"$1\"; ghc \"$@\"");
    let more = "--count 40 --fail-fast --timeout 2m --shrink-time 0 --format json";
    let summary = desk.keller(&format!("difftest h0 --cc 'sh tool.sh' {more}")).json();
    assert_eq!(summary["counterexample"]["difference"], "output", "{summary:#}");
}
