//! Campaigns in parts, and campaigns that come to no verdict.

use crate::common::{Desk, KELLER};

fn shard(desk: &Desk, file: &str, arguments: &str) {
    desk.write(file, desk.keller(&format!("difftest {arguments} --format json")).stdout);
}

#[test]
fn merged_shards_are_the_whole_campaign() {
    let desk = Desk::new();
    for k in 1..=3 {
        shard(&desk, &format!("{k}.json"), &format!("pl0 --count 200 --seed 4 --shard {k}/3"));
    }
    for format in ["json", "text"] {
        let whole = desk.keller(&format!("difftest pl0 --count 200 --seed 4 --format {format}"));
        let merged = desk.keller(&format!("merge 3.json 1.json 2.json --format {format}"));
        assert_eq!((merged.status, merged.stdout), (0, whole.stdout));
    }
}

#[test]
#[cfg(unix)]
fn a_merged_campaign_fails_with_its_first_counterexample() {
    let desk = Desk::new();
    desk.write("cc.sh", format!("'{KELLER}' compile \"$1\" | sed s/ADD/SUB/"));
    let campaign = "c0 --count 4 --compiler 'sh cc.sh' --shrink-time 0";
    for k in 1..=2 {
        shard(&desk, &format!("{k}.json"), &format!("{campaign} --shard {k}/2"));
    }
    let merged = desk.keller("merge 2.json 1.json");
    assert!(merged.stdout.contains("shrinking was cut short"), "{merged:?}");
    assert_eq!(
        (merged.status, merged.stdout),
        (1, desk.keller(&format!("difftest {campaign}")).stdout)
    );
}

#[test]
fn missing_doubled_and_mismatched_shards_are_refused() {
    let desk = Desk::new();
    shard(&desk, "1.json", "c0 --count 8 --shard 1/2");
    desk.write("empty.json", "").write("old.json", r#"{"programs": 4, "agreed": 4}"#);
    let refuses = |files: &str, words: &str| {
        let output = desk.keller(&format!("merge 1.json {files}"));
        assert!(output.status == 2 && output.stderr.contains(words), "{files}: {output:?}");
    };
    refuses("", "missing: 2");
    refuses("1.json", "1/2 is there twice");
    refuses("empty.json", "no summary");
    refuses("old.json", "did not record");
    for (other, words) in [
        ("c0 --count 8 --shard 2/2 --seed 1", "--seed 1"),
        ("c0 --count 9 --shard 2/2", "--count 9"),
        ("c0 --count 8 --shard 2/3", "number of shards"),
        ("c0 --count 8 --shard 2/2 --division floor", "floor"),
        ("c0 --count 8 --shard 2/2 --features if", "--features if"),
        ("fun --count 8 --shard 2/2", "fun"),
    ] {
        shard(&desk, "2.json", other);
        refuses("2.json", words);
    }
}

#[test]
fn a_campaign_that_decides_nothing_or_is_cut_short_does_not_pass() {
    let desk = Desk::new();
    for arguments in ["--count 0", "--count 1 --shard 2/2", "--count 90000000 --time 100ms"] {
        let output = desk.keller(&format!("difftest c0 {arguments}"));
        assert!(output.status == 4 && output.stderr.contains("no pass"), "{output:?}");
    }
    shard(&desk, "cut.json", "c0 --count 90000000 --time 100ms");
    assert_eq!(desk.keller("merge cut.json").status, 4);
}

#[test]
fn a_verdict_survives_a_closed_pipe() {
    let desk = Desk::new();
    let mut child = desk.command("grade examples/sum.c0 -").spawn().unwrap();
    drop((child.stdout.take(), child.stdin.take()));
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
#[ignore = "needs GNU parallel"]
fn shards_under_gnu_parallel_give_the_unsharded_summary() {
    let (desk, campaign) = (Desk::new(), "difftest c0 --count 1000 --format json");
    let job = format!("'{KELLER}' {campaign} --jobs 1 --shard {{}}/4 > {{}}.json");
    let mut parallel = std::process::Command::new("parallel");
    parallel.args([&job, ":::", "1", "2", "3", "4"]).current_dir(desk.path(""));
    assert!(parallel.status().unwrap().success());
    let merged = desk.keller("merge 1.json 2.json 3.json 4.json --format json");
    assert_eq!((merged.status, merged.stdout), (0, desk.keller(campaign).stdout));
}
