//! Python callables as judges, one question or one batch at a time.

use std::cmp::Ordering;

use cmpopt::oracle::{Details, Difference, Kind, Question, Side, Written};
use cmpopt_cancel::checkpoint;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyTuple};

use crate::arrays::invalid;

/// How a callable takes its questions.
#[derive(Clone, Copy)]
pub enum Form {
    /// One question's arguments. It returns the reply.
    Single,
    /// A list of such arguments. It yields each position with its reply, in any order.
    Lists,
    /// Both sides of each question as packed bits. It returns an array of signs.
    Masks,
    /// The count, and the question, element and sign of each difference. It returns the same.
    Differences,
}

impl Form {
    pub fn named(name: &str) -> PyResult<Self> {
        Ok(match name {
            "single" => Self::Single,
            "lists" => Self::Lists,
            "masks" => Self::Masks,
            "differences" => Self::Differences,
            other => return Err(invalid(format!("no oracle takes {other}"))),
        })
    }
}

pub struct Callable<'a> {
    pub function: &'a Py<PyAny>,
    pub form: Form,
    /// The size of the ground set.
    pub elements: usize,
    pub written: Written,
}

impl Callable<'_> {
    /// Delivers an answer to each of `questions`, or fails.
    pub fn ask<K: Kind>(
        &mut self,
        py: Python<'_>,
        questions: &[K::Question<'_>],
        deliver: &mut dyn FnMut(usize, K::Answer),
    ) -> PyResult<()> {
        let function = self.function.bind(py);
        let signs = match self.form {
            _ if questions.is_empty() => return Ok(()),
            Form::Single => {
                for (position, &question) in questions.iter().enumerate() {
                    checkpoint();
                    let reply = function.call1(self.arguments::<K>(py, question)?)?;
                    deliver(position, answer::<K>(&reply)?);
                }
                return Ok(());
            }
            Form::Lists => {
                let batch = questions.iter().map(|&question| self.arguments::<K>(py, question));
                for arrival in
                    function.call1((batch.collect::<PyResult<Vec<_>>>()?,))?.try_iter()?
                {
                    let (position, reply): (usize, Bound<'_, PyAny>) = arrival?.extract()?;
                    deliver(position, answer::<K>(&reply)?);
                }
                return Ok(());
            }
            Form::Masks => self.with_masks(function, &pairs::<K>(questions)?)?,
            Form::Differences => with_differences(function, &pairs::<K>(questions)?)?,
        };
        let signs = signs.extract::<PyReadonlyArray1<'_, i8>>()?;
        for (position, sign) in signs.as_slice()?.iter().enumerate() {
            deliver(position, K::from_ordering(sign.cmp(&0)));
        }
        Ok(())
    }

    /// The question's solutions as lists, and `None` for the target.
    fn arguments<'py, K: Kind>(
        &mut self,
        py: Python<'py>,
        question: K::Question<'_>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        self.written.read::<K>(question);
        let sets = self.written.sets();
        let argument = |at: usize| match self.written.details() {
            Some(details) => {
                let Details { decimals, label, .. } = &details[at];
                py.import("cmpopt.criteria")?
                    .call_method1("Candidate", (&sets[at], decimals, label))
            }
            None => sets.get(at).into_pyobject(py),
        };
        PyTuple::new(py, (0..sets.len().max(2)).map(argument).collect::<PyResult<Vec<_>>>()?)
    }

    fn with_masks<'py>(
        &self,
        function: &Bound<'py, PyAny>,
        pairs: &[&dyn Question],
    ) -> PyResult<Bound<'py, PyAny>> {
        if self.elements > u32::MAX as usize {
            return Err(invalid("masks need a family whose elements are known"));
        }
        let mut words = vec![0; self.elements.div_ceil(64)];
        let [a, b] = [Side::A, Side::B].map(|side| {
            let mut bytes = Vec::with_capacity(8 * words.len() * pairs.len());
            for pair in pairs {
                pair.write_bits(side, &mut words);
                bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
            }
            PyBytes::new(function.py(), &bytes)
        });
        function.call1((pairs.len(), self.elements, a, b))
    }
}

fn with_differences<'py>(
    function: &Bound<'py, PyAny>,
    pairs: &[&dyn Question],
) -> PyResult<Bound<'py, PyAny>> {
    let mut difference = Difference::default();
    let mut columns = [const { Vec::<i64>::new() }; 3];
    for (position, &pair) in (0..).zip(pairs) {
        difference.read(pair);
        for (only, sign) in [(&difference.only_a, 1), (&difference.only_b, -1)] {
            let [questions, elements, signs] = &mut columns;
            elements.extend(only.iter().copied().map(i64::from));
            questions.resize(elements.len(), position);
            signs.resize(elements.len(), sign);
        }
    }
    let [questions, elements, signs] =
        columns.map(|column| PyArray1::from_vec(function.py(), column));
    function.call1((pairs.len(), questions, elements, signs))
}

fn pairs<'q, K: Kind>(questions: &[K::Question<'q>]) -> PyResult<Vec<&'q dyn Question>> {
    let pairs: Option<_> = questions.iter().map(|&question| K::pair(question)).collect();
    pairs.ok_or_else(|| invalid(format!("a judge of arrays cannot answer {} questions", K::NAME)))
}

fn answer<K: Kind>(reply: &Bound<'_, PyAny>) -> PyResult<K::Answer> {
    let is_bool = reply.is_instance_of::<PyBool>() || reply.extract::<bool>().is_ok();
    let ordering = match (K::ANSWERS.len() == 3, is_bool) {
        (false, true) => Some(if reply.is_truthy()? { Ordering::Equal } else { Ordering::Less }),
        (true, false) if reply.lt(0)? => Some(Ordering::Less),
        (true, false) if reply.gt(0)? => Some(Ordering::Greater),
        (true, false) => reply.eq(0)?.then_some(Ordering::Equal),
        _ => None,
    };
    let wanted = if K::ANSWERS.len() == 3 {
        "a number: negative if the first costs less, zero or positive"
    } else {
        "True or False"
    };
    ordering.map(K::from_ordering).ok_or_else(|| {
        PyTypeError::new_err(format!("the oracle returned {reply}, and must return {wanted}"))
    })
}
