//! What wrappers pass on unchanged, written once.
//!
//! A method of [`Oracle`](crate::Oracle) that a wrapper leaves out would silently get its default, and the
//! wrapped judge's own would be lost. So wrappers deny `clippy::missing_trait_methods`, and name each
//! method that they do not write in a call of one of these macros.

/// Writes the named methods of `Oracle<K>`, each as a call of the same on the oracle in a field.
#[doc(hidden)]
#[macro_export]
macro_rules! forward {
    ($field:tt $([$index:literal])?: $method:ident, $($more:ident),+) => {
        $crate::forward!($field $([$index])?: $method);
        $crate::forward!($field $([$index])?: $($more),+);
    };
    ($field:tt $([$index:literal])?: batch_width) => {
        fn batch_width(&self) -> usize {
            self.$field $([$index])?.batch_width()
        }
    };
    ($field:tt $([$index:literal])?: recorded) => {
        fn recorded(&self) -> Vec<[$crate::Candidate; 2]> {
            self.$field $([$index])?.recorded()
        }
    };
    ($field:tt $([$index:literal])?: objective) => {
        fn objective(&self) -> Option<$crate::Objective> {
            self.$field $([$index])?.objective()
        }
    };
    ($field:tt $([$index:literal])?: hear) => {
        fn hear(&mut self, status: $crate::Status) {
            self.$field $([$index])?.hear(status)
        }
    };
}

/// Writes `ask_batch` of `Oracle<$kind>` as a call of the wrapper's own `ask_unordered`, and lends no handles. A wrapper that must see each
/// question has passes go that way too.
#[doc(hidden)]
#[macro_export]
macro_rules! ask_in_order {
    ($kind:ty) => {
        fn ask_batch(
            &mut self,
            questions: &[<$kind as $crate::Kind>::Question<'_>],
            deliver: &mut dyn FnMut(<$kind as $crate::Kind>::Answer),
        ) -> Result<(), $crate::Error<Self::Error>> {
            let deliver = &mut $crate::driver::in_order(questions.len(), deliver);
            $crate::Oracle::<$kind>::ask_unordered(self, questions, deliver)
        }

        fn lend_handles(&mut self, _: &mut dyn FnMut(&$crate::Handles<'_>)) -> Option<u64> {
            None
        }
    };
    ($kind:ty, passes too) => {
        $crate::ask_in_order!($kind);

        fn answer_pass(&mut self, _: &$crate::Pass<'_>, _: &mut [u64]) -> bool {
            false
        }
    };
}
