//! Asking whether memory is there before taking it. A failed allocation would abort the process.

use std::fs;
use std::path::Path;

use crate::InputError;

/// Requests below this many bytes are not worth a look at the system.
const SMALL: usize = 64 << 20;

/// Fails unless there is room for `count` things of `size` bytes each, which are called `what`.
pub fn ensure(count: usize, size: usize, what: &str) -> Result<(), InputError> {
    let bytes = count.saturating_mul(size);
    if bytes < SMALL || is_granted(bytes) && available().is_none_or(|free| bytes <= free) {
        return Ok(());
    }
    let gigabytes = bytes as f64 / 1e9;
    Err(InputError::new(format!(
        "there is not enough memory for {count} {what}, which take {gigabytes:.1} GB"
    )))
}

/// Whether the allocator would grant it. This finds a limit on the address space, and touches no page.
fn is_granted(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let granted = trial.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&mut trial);
    granted
}

/// What Linux could give without killing something. It grants more than that on trust.
fn available() -> Option<usize> {
    let summary = fs::read_to_string("/proc/meminfo").ok()?;
    let kilobytes = figure(&summary, "MemAvailable:")? + figure(&summary, "SwapFree:")?;
    let membership = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let allowed = room_in_groups(Path::new("/sys/fs/cgroup"), &membership);
    Some(kilobytes.saturating_mul(1024).min(allowed.unwrap_or(usize::MAX)))
}

/// The number on the line of `text` that starts with the word `key`.
fn figure(text: &str, key: &str) -> Option<usize> {
    text.lines().find_map(|line| {
        line.strip_prefix(key)?.strip_prefix(' ')?.split_whitespace().next()?.parse().ok()
    })
}

/// The least room that is left in the process's control group and in those above it. A container's limit is on
/// the topmost, and a Slurm job's on one between. `membership` is the text of `/proc/self/cgroup`.
fn room_in_groups(root: &Path, membership: &str) -> Option<usize> {
    let mut rooms = Vec::new();
    for line in membership.lines() {
        let (mount, limit_file, usage_key, own) = match line.splitn(3, ':').collect::<Vec<_>>()[..]
        {
            [_, "", own] => ("", "memory.max", "anon", own),
            [_, controllers, own] if controllers.split(',').any(|name| name == "memory") => {
                ("memory", "memory.limit_in_bytes", "total_rss", own)
            }
            _ => continue,
        };
        for group in Path::new(own.trim_start_matches('/')).ancestors() {
            let read = |file| {
                fs::read_to_string(root.join(mount).join(group).join(file)).unwrap_or_default()
            };
            let used = figure(&read("memory.stat"), usage_key).unwrap_or(0);
            rooms.extend(
                read(limit_file).trim().parse().map(|limit: usize| limit.saturating_sub(used)),
            );
        }
    }
    rooms.into_iter().min()
}

/// Makes room for `more` items, as `Vec::reserve` does, or says that there is none.
#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize, what: &str) -> Result<(), InputError> {
    if items.capacity() - items.len() < more {
        ensure((items.len() + more).max(2 * items.capacity()), size_of::<T>(), what)?;
        items.reserve(more);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::room_in_groups;

    #[test]
    fn the_limit_of_a_job_is_found_below_the_root() {
        let root = tempfile::tempdir().unwrap();
        for (file, content) in [
            ("slurm/job/memory.max", "5000\n"),
            ("slurm/job/memory.stat", "anon_thp 7\nanon 1000\n"),
            ("slurm/job/step/memory.max", "max\n"),
            ("memory/slurm/job/memory.limit_in_bytes", "3000\n"),
        ] {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        let room = |membership| room_in_groups(root.path(), membership);
        assert_eq!(room("0::/slurm/job/step\n"), Some(4000));
        assert_eq!(room("5:cpu:/\n4:memory:/slurm/job/step\n"), Some(3000));
        assert_eq!(room("0::/other\n"), None);
    }
}
