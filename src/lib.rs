pub mod cpn;
pub mod lockstep;
pub mod net;
pub mod rpn;
pub mod translate;
