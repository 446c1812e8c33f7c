//! The one place where the core reads a clock.

/// The time since it was started, on a clock that never runs backward.
pub struct Stopwatch(Instant);

impl Stopwatch {
    pub fn start() -> Stopwatch {
        Stopwatch(Instant::now())
    }

    pub fn seconds(&self) -> f64 {
        self.0.elapsed().as_secs_f64()
    }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
use std::time::Instant;

/// The standard one panics in a page, in a worker and in Node, so this asks JavaScript.
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
struct Instant {
    milliseconds: f64,
}

#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
impl Instant {
    fn now() -> Instant {
        use wasm_bindgen::{JsCast, JsValue};

        let clock = js_sys::Reflect::get(&js_sys::global(), &"performance".into()).ok().filter(JsValue::is_object);
        let read = |clock: JsValue| clock.unchecked_into::<web_sys::Performance>().now();
        Instant { milliseconds: clock.map_or_else(js_sys::Date::now, read) }
    }

    fn elapsed(&self) -> std::time::Duration {
        std::time::Duration::from_micros((1000.0 * (Instant::now().milliseconds - self.milliseconds)) as u64)
    }
}
