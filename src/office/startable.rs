//! Offices that can be read, and not started.

use super::Office;
use super::image::Image;
use crate::base::error::{Error, Result};
use crate::base::shown::Shown;
use crate::target::System;

impl Office {
    /// Refuses an office that a trial could only wait for, or blame in vain.
    pub(crate) fn check_can_be_started(&self) -> Result<()> {
        let product = self.target.product;
        let mut platforms = self.target.platforms.iter();
        let foreign =
            platforms.find(|it| it.system().binary_format() != System::HOST.binary_format());
        let main = format!("{}/main.xcd", self.target.layout.registry);
        let reason = if let Some(reason) = product.why_not_startable {
            format!("it is {}, which {reason}", product.name)
        } else if let Some(platform) = foreign {
            format!("it is made for `{platform}`")
        } else if let Some(outside) = Image::around(&self.root).escape(&main) {
            let outside = outside.shown();
            format!("it lies in an unpacked image, and would read this machine's {outside}")
        } else {
            return Ok(());
        };
        Err(Error::usage(
            format!(
                "the office in {} cannot be started: {reason}",
                self.root.shown()
            ),
            "use `oxtpack check` with this --office, which starts nothing, or give a LibreOffice that runs here",
        ))
    }
}
