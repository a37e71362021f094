//! Computes the one identifier of a stub, the node that stands for a hidden one (SPEC-007 §8.1).

use sha2::{Digest, Sha256};

use crate::error::Result;
use crate::model::withheld::{Secrecy, of_identifier};
use crate::model::{Identifier, Node, Salt, Scheme};

/// The `opaque` identifier that stands for `node` in a file with this salt.
///
/// It is the SHA-256 of the node's public identifiers and the salt, so a recipient who knows those
/// identifiers can recognize the stub. For a node that has none it is random.
///
/// ```
/// use omtsf::model::{Organization, Scheme};
/// use omtsf::{Identifier, Node, disclose::boundary_identifier};
///
/// let salt = "00112233445566778899aabbccddeeff".repeat(2).parse()?;
/// let guess = Node::new("guess", Organization::new())
///     .with_identifier(Identifier::new(Scheme::Lei, "5493006MHB84DD0ZWV18"));
/// assert_eq!(
///     boundary_identifier(&guess, &salt)?.value,
///     "7849e55c4381ba852a2ada50f15e58d871de085893b7be8826f75560854c78c8"
/// );
/// # Ok::<(), omtsf::Error>(())
/// ```
///
/// # Errors
/// If random bytes are needed and the operating system gives none.
pub fn boundary_identifier(node: &Node, salt: &Salt) -> Result<Identifier> {
    let is_public = |identifier: &&Identifier| of_identifier(identifier, Some(node)) == Secrecy::Public;
    let mut names: Vec<_> =
        node.identifiers.items().iter().filter(is_public).map(Identifier::canonical_string).collect();
    if names.is_empty() {
        return random_identifier();
    }
    names.sort_unstable();
    let digest = Sha256::new().chain_update(names.join("\n")).chain_update(salt.as_bytes()).finalize();
    Ok(Identifier::new(Scheme::Opaque, hex::encode(digest)))
}

pub(super) fn random_identifier() -> Result<Identifier> {
    Ok(Identifier::new(Scheme::Opaque, Salt::random()?.to_string()))
}
