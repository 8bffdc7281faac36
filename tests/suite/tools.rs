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
    assert_eq!(desk.keller(replay).stdout, found["expected"]["output"]);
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
        child.wait().unwrap().success() && stdout.contains("\"interrupted\": true"),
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
