//! Gives a new file the owner, group, permissions, ACL and extended attributes of the file that it replaces.
//!
//! The new file starts as its owner's alone. The steps are ordered so that it never admits anyone whom the old
//! file kept out, even if one of them fails. A step that would change nothing is left out, because some network
//! shares refuse even that.

use std::fs::File;
use std::io;

/// It fails with `PermissionDenied` or `Unsupported` if the system does not allow an exact copy.
pub(super) fn copy(old: &File, new: &File) -> io::Result<()> {
    let wanted = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let owners = (wanted.uid(), wanted.gid());
        let has_owners = || new.metadata().map(|now| (now.uid(), now.gid()) == owners);
        ensure(has_owners, || fchown(new, Some(owners.0), Some(owners.1)))?;
    }
    #[cfg(target_os = "linux")]
    attributes::copy(old, new)?;
    let has_permissions = || new.metadata().map(|now| now.permissions() == wanted.permissions());
    ensure(has_permissions, || new.set_permissions(wanted.permissions()))
}

/// Calls `change` unless `holds` already. It checks again, because some file systems ignore a change in silence.
fn ensure(holds: impl Fn() -> io::Result<bool>, change: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    if holds()? || change().and_then(|()| holds())? { Ok(()) } else { Err(io::ErrorKind::Unsupported.into()) }
}

/// Linux keeps ACLs and security labels among the extended attributes.
#[cfg(target_os = "linux")]
mod attributes {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    use rustix::io::Errno;

    use super::*;

    /// The kernel's limit for a value, and for the list of names.
    const MOST_BYTES: usize = 64 << 10;
    /// These vouch for the old content, and any write to the old file would void them too.
    const TIED_TO_CONTENT: [&[u8]; 3] = [b"security.capability", b"security.evm", b"security.ima"];

    pub(super) fn copy(old: &File, new: &File) -> io::Result<()> {
        // The new file may have inherited an ACL from its folder, which must go if the old file has none.
        let mut names = [names(old)?, names(new)?].concat();
        names.retain(|name| !TIED_TO_CONTENT.contains(&name.as_slice()));
        // ACLs are in `system`. They go last, because they let others in.
        names.sort_by_key(|name| name.starts_with(b"system."));
        names.iter().try_for_each(|name| {
            let wanted = value(old, name)?;
            let change = || match &wanted {
                Some(value) => Ok(fsetxattr(new, name.as_slice(), value, XattrFlags::empty())?),
                None => Ok(fremovexattr(new, name.as_slice())?),
            };
            ensure(|| Ok(value(new, name)? == wanted), change)
        })
    }

    fn names(file: &File) -> io::Result<Vec<Vec<u8>>> {
        let list = read(|buffer| flistxattr(file, buffer))?.unwrap_or_default();
        Ok(list.split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(Vec::from).collect())
    }

    fn value(file: &File, name: &[u8]) -> io::Result<Option<Vec<u8>>> {
        read(|buffer| fgetxattr(file, name, buffer))
    }

    /// The bytes that `fill` gives, or `None` if the file or its file system has no such thing.
    fn read(fill: impl FnOnce(&mut [u8]) -> Result<usize, Errno>) -> io::Result<Option<Vec<u8>>> {
        let mut buffer = vec![0; MOST_BYTES];
        match fill(&mut buffer) {
            Ok(length) => Ok(Some(buffer[..length].to_vec())),
            Err(Errno::NODATA | Errno::NOTSUP | Errno::NOSYS) => Ok(None),
            Err(cause) => Err(cause.into()),
        }
    }
}
