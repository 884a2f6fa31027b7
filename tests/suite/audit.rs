//! `audit` and the SBOM.
