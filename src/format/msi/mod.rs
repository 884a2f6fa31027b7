//! A Windows installer: a database of tables, and cabinets of files, in one compound file.

mod actions;
mod cabinet;
mod code_page;
mod compound;
mod database;
mod files;
pub(crate) mod limits;
mod names;
mod product;
mod registry;
mod schema;
mod summary;

use uuid::Uuid;

use super::{Backend, Needs, Payload, Staged, Workshop};
use crate::base::error::Result;
use crate::diagnostic::Findings;
use crate::plan::Plan;
use crate::plan::installer::script::Reach;
use crate::source::Digests;
use crate::target::System;
use compound::Compound;
use database::{Database, stream_name};

const INSTALLER_CLASS: Uuid = uuid::uuid!("000c1084-0000-0000-c000-000000000046");

pub(crate) struct Msi;

impl Backend for Msi {
    fn needs(&self) -> Needs {
        Needs {
            system: Some(System::Windows),
            digests: Digests::Sha256AndMd5,
            payload: Payload::Cabinets,
            is_installer: true,
            ..Needs::default()
        }
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        limits::check(plan, findings)
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let installer = plan.installer();
        let (product, architecture) = (plan.product(), installer.architecture);
        let mut database = Database::default();
        let script = product.script(Reach::Disk);
        actions::describe(&script.assignments, &mut database);
        product::describe(&product, &script, plan.bytes(), &mut database);
        registry::describe(
            &script.searches,
            &product.marks(),
            architecture,
            &mut database,
        );
        let cabinets = files::describe(&installer, &product, &mut database);

        let name = format!("{}-{}.msi", product.metadata.stem(), architecture.name());
        let staged = workshop.file(&name, |out| {
            let mut file = Compound::begin(out, INSTALLER_CLASS)?;
            database.write(&mut file)?;
            for (index, cabinet) in cabinets.iter().enumerate() {
                file.stream(&stream_name(&cabinet::name(index)), |stream| {
                    cabinet.write(plan.time, workshop.progress, stream)
                })?;
            }
            summary::write(&product, architecture, plan.time, &mut file)
        })?;
        let folder = plan.target.layout.extensions.replace('/', r"\");
        Ok(vec![
            staged.installing_to(&format!("[INSTALLLOCATION]{folder}")),
        ])
    }
}
