//! How much memory a search may take unless told otherwise.
//!
//! Linux says what is available in a few small files. Elsewhere the library's default applies.

use std::path::Path;

/// The rest is for the model, the witness and the allocator's waste.
const PERCENT: u64 = 70;

/// In megabytes.
pub fn default_limit() -> Option<u64> {
    limit(&|path| std::fs::read_to_string(path).ok())
}

type ReadFile<'a> = &'a dyn Fn(&Path) -> Option<String>;

fn limit(read: ReadFile) -> Option<u64> {
    let field = |path: &str, name| number_after(&read(Path::new(path))?, name);
    let machine = field("/proc/meminfo", "MemAvailable:").map(|kilobytes| kilobytes << 10);
    let limits = read(Path::new("/proc/self/limits")).unwrap_or_default();
    let of_process = [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, used)| {
        Some(number_after(&limits, limit)?.saturating_sub(field("/proc/self/status", used).unwrap_or(0) << 10))
    });
    let available = [machine, control_groups(read)].into_iter().chain(of_process).flatten().min()?;
    Some(((available >> 20) * PERCENT / 100).max(1))
}

/// The least room in the groups that contain this process, as a container's limit does.
fn control_groups(read: ReadFile) -> Option<u64> {
    let groups = read(Path::new("/proc/self/cgroup"))?;
    let room_by_line = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, [limit, usage, cache]) = match controllers {
            "" => ("/sys/fs/cgroup", ["memory.max", "memory.current", "inactive_file "]),
            "memory" => {
                ("/sys/fs/cgroup/memory", ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file "])
            }
            _ => return None,
        };
        let room = |group: &Path| {
            let number = |file, name| number_after(&read(&Path::new(root).join(group).join(file))?, name);
            // The first version of control groups writes "no limit" as a huge number.
            let limit = number(limit, "").filter(|&limit| limit < 1 << 60)?;
            // Idle cached files count as used, but give way.
            let used = number(usage, "").unwrap_or(0).saturating_sub(number("memory.stat", cache).unwrap_or(0));
            Some(limit.saturating_sub(used))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(room).min()
    });
    room_by_line.min()
}

/// The number that follows `name` at the start of a line.
fn number_after(text: &str, name: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    const MACHINE: (&str, &str) = ("/proc/meminfo", "MemTotal: 99999999 kB\nMemAvailable:   10240000 kB\n");

    fn limit(files: &[(&str, &str)]) -> Option<u64> {
        super::limit(&|path| files.iter().find(|(name, _)| path == *name).map(|(_, text)| text.to_string()))
    }

    #[test]
    fn takes_a_share_of_the_machine() {
        let unlimited = ("/proc/self/limits", "Max address space   unlimited   unlimited   bytes\n");
        assert_eq!(limit(&[MACHINE, unlimited]), Some(7000));
        assert_eq!(limit(&[]), None);
    }

    #[test]
    fn heeds_a_cap_on_the_address_space() {
        let cap = ("/proc/self/limits", "Max address space   1153433600   unlimited   bytes\n");
        assert_eq!(limit(&[MACHINE, cap, ("/proc/self/status", "VmSize:\t  102400 kB\n")]), Some(700));
    }

    #[test]
    fn heeds_an_enclosing_control_group() {
        let second_version = [
            MACHINE,
            ("/proc/self/cgroup", "0::/outer/inner\n"),
            ("/sys/fs/cgroup/outer/inner/memory.max", "max\n"),
            ("/sys/fs/cgroup/outer/memory.max", "524288000\n"),
            ("/sys/fs/cgroup/outer/memory.current", "419430400\n"),
            ("/sys/fs/cgroup/outer/memory.stat", "anon 1\ninactive_file 104857600\n"),
        ];
        assert_eq!(limit(&second_version), Some(140));
        let first_version = [
            MACHINE,
            ("/proc/self/cgroup", "5:cpu:/\n4:memory:/docker/1\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "104857600\n"),
        ];
        assert_eq!(limit(&first_version), Some(70));
    }
}
