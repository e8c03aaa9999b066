//! The choice of solver.

use crate::named::named;

named! {
    /// An exact method. All agree on the optimum.
    Method for Method {
        /// Any size and any rules, with certificates.
        #[default]
        Auto = "auto",
        /// The paper's count on vector instructions. Up to 34 destinations, and no rules.
        InclusionExclusion = "inclusion-exclusion",
        /// The paper's algorithms as printed. Up to 34 destinations, and no rules.
        Paper = "paper",
        /// A table over the sets of destinations. No rules.
        SubsetDp = "subset-dp",
        /// The verifier's own search of every assignment, for a dozen cars or so.
        Brute = "brute",
    }
}

impl Method {
    /// `None` for the method that `tmp-core` does not have.
    pub(crate) fn in_core(self) -> Option<tmp_core::Method> {
        match self {
            Self::Auto => Some(tmp_core::Method::Auto),
            Self::InclusionExclusion => Some(tmp_core::Method::InclusionExclusion),
            Self::Paper => Some(tmp_core::Method::Paper),
            Self::SubsetDp => Some(tmp_core::Method::SubsetDp),
            Self::Brute => None,
        }
    }
}
