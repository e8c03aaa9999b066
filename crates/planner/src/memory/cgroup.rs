//! The memory left to this process by its Linux control groups, as Slurm and containers set them.
//!
//! `sysinfo` gives up on a group that has no limit file of its own, though its parent's limit binds.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// For no limit, version 1 gives a number past this, and version 2 the word "max". The statistics,
/// which are slow to read, then do not matter.
const NO_LIMIT: u64 = 1 << 62;

/// The bytes left under the tightest limit of the process's groups and their ancestors.
pub(super) fn room() -> Option<u64> {
    let [groups, mounts] = ["/proc/self/cgroup", "/proc/self/mountinfo"].map(read_to_string);
    room_by(&groups.ok()?, &mounts.ok()?)
}

fn room_by(groups: &str, mounts: &str) -> Option<u64> {
    let room_in = |mount: Mount| {
        let own = mount.folder_of(groups)?;
        let visible = own.ancestors().take_while(|folder| folder.starts_with(mount.point));
        visible.filter_map(|folder| mount.version.room(folder)).min()
    };
    mounts.lines().filter_map(Mount::parse).filter_map(room_in).min()
}

#[derive(Clone, Copy)]
enum Version {
    One,
    Two,
}

impl Version {
    /// The lowest limit of the group in `folder`, less what is in use and cannot be dropped as a
    /// cache of files can. Past `memory.high` a process is not ended, but slowed to a crawl.
    fn room(self, folder: &Path) -> Option<u64> {
        let (limit_files, used_keys): (&[&str], _) = match self {
            Self::One => (&["memory.limit_in_bytes"], ["total_rss", "total_shmem"]),
            Self::Two => (&["memory.max", "memory.high"], ["anon", "shmem"]),
        };
        let number = |text: &str| text.trim().parse::<u64>().ok();
        let limits =
            limit_files.iter().filter_map(|file| number(&read_to_string(folder.join(file)).ok()?));
        let limit = limits.min().filter(|&limit| limit < NO_LIMIT)?;
        let statistics = read_to_string(folder.join("memory.stat")).unwrap_or_default();
        let entries = statistics.lines().filter_map(|line| line.split_once(' '));
        let used = entries.filter(|(key, _)| used_keys.contains(key));
        Some(used.filter_map(|(_, bytes)| number(bytes)).fold(limit, u64::saturating_sub))
    }
}

/// Where a tree of groups that can limit memory appears as folders.
struct Mount<'a> {
    version: Version,
    /// The group that appears at `point`. In a container it is often not the tree's root.
    top: &'a str,
    point: &'a str,
}

impl<'a> Mount<'a> {
    /// A line of `mountinfo` is `ID PARENT DEVICE TOP POINT ... - TYPE SOURCE OPTIONS`.
    fn parse(line: &'a str) -> Option<Self> {
        let (place, kind) = line.split_once(" - ")?;
        let version = match kind.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => Version::Two,
            ["cgroup", _, options] if has_memory(options) => Version::One,
            _ => return None,
        };
        let mut fields = place.split(' ').skip(3);
        Some(Self { version, top: fields.next()?, point: fields.next()? })
    }

    /// The folder of the process's group. A line of `groups` is `ID:CONTROLLERS:GROUP`.
    fn folder_of(&self, groups: &str) -> Option<PathBuf> {
        let group = groups.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            match self.version {
                Version::One => has_memory(controllers).then_some(group),
                Version::Two => controllers.is_empty().then_some(group),
            }
        })?;
        Some(Path::new(self.point).join(Path::new(group).strip_prefix(self.top).ok()?))
    }
}

fn has_memory(list: &str) -> bool {
    list.split(',').any(|word| word == "memory")
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;

    /// The room of a process in `groups`, with the tree `files` mounted as `kind` from `top`.
    fn room(groups: &str, top: &str, kind: &str, files: &[(&str, &str)]) -> Option<u64> {
        let point = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = point.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        let other = "22 1 8:1 / / rw - ext4 /dev/sda1 rw";
        let mount = format!("36 22 0:33 {top} {} rw shared:9 - {kind}", point.path().display());
        super::room_by(groups, &format!("{other}\n{mount}\n"))
    }

    #[test]
    fn version_2_takes_the_tightest_ancestor_less_what_it_uses() {
        let files = [
            ("slurm/memory.max", "9000\n"),
            ("slurm/job/memory.max", "1000\n"),
            ("slurm/job/memory.stat", "anon 100\nfile 800\nanon_thp 7\n"),
            ("slurm/job/step/memory.max", "max\n"),
            ("slurm/other/memory.max", "5\n"),
        ];
        let room = |groups| room(groups, "/", "cgroup2 cgroup2 rw", &files);
        assert_eq!(room("0::/slurm/job/step/task\n"), Some(900));
        assert_eq!(room("0::/slurm\n"), Some(9000));
        assert_eq!(room("0::/\n"), None);
    }

    #[test]
    fn version_2_heeds_the_high_mark_and_counts_shared_memory() {
        let statistics = ("memory.stat", "anon 100\nfile 500\nshmem 300\nshmem_thp 7\n");
        for (max, high) in [("max", "1000"), ("2000", "1000"), ("1000", "2000"), ("1000", "max")] {
            let files = [("memory.max", max), ("memory.high", high), statistics];
            assert_eq!(room("0::/\n", "/", "cgroup2 cgroup2 rw", &files), Some(600));
        }
    }

    #[test]
    fn version_1_follows_the_memory_controller_also_in_a_container() {
        let files = [
            ("memory.limit_in_bytes", "4000\n"),
            ("job/memory.limit_in_bytes", "500\n"),
            ("job/step/memory.limit_in_bytes", "9223372036854771712\n"),
            ("job/memory.stat", "rss 1\nshmem 2\ntotal_rss 20\ntotal_shmem 30\n"),
        ];
        let (memory, cpu) = ("cgroup cgroup rw,memory", "cgroup cgroup rw,cpu");
        assert_eq!(room("5:cpu:/\n4:memory:/job/step\n0::/\n", "/", memory, &files), Some(450));
        assert_eq!(room("4:memory:/docker/7\n", "/docker/7", memory, &files), Some(4000));
        assert_eq!(room("5:cpu:/job\n4:memory:/job\n", "/", cpu, &files), None);
    }
}
