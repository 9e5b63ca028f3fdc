"use strict";
const slides = document.querySelectorAll(".slide");
const back = document.getElementById("back");
const on = document.getElementById("on");
let current = 1;

function show(number) {
  const left = slides[current - 1];
  const scrolled = left.querySelector("figure").scrollLeft;
  left.classList.remove("current");
  current = Math.min(Math.max(number, 1), slides.length);
  const slide = slides[current - 1];
  slide.classList.add("current");
  document.getElementById("count").value = `${current} / ${slides.length}`;
  back.disabled = current === 1;
  on.disabled = current === slides.length;
  fitParts();
  keepInView(slide.querySelector("figure"), scrolled);
  if (location.hash !== `#${current}`) location.replace(`#${current}`);
  scrollTo(0, 0);
}

// Each part has a fixed height, so that the net never moves. Its type shrinks until all of it
// shows, and at the least size the part scrolls.
function fitParts() {
  for (const part of slides[current - 1].querySelectorAll("h2, aside, footer")) {
    for (let percent = 100; percent >= 50; percent -= 5) {
      part.style.setProperty("--fit", percent / 100);
      if (part.scrollHeight <= part.clientHeight + 1) break;
    }
  }
}

// A net that does not fit stays as it was scrolled, unless that hides what the slide is about.
function keepInView(figure, scrolled) {
  figure.scrollLeft = scrolled;
  if (!figure.dataset.focus) return;
  const x = figure.dataset.focus * figure.scrollWidth;
  const middle = figure.scrollLeft + figure.clientWidth / 2;
  if (Math.abs(x - middle) > figure.clientWidth * 0.4) figure.scrollLeft = x - figure.clientWidth / 2;
}

function slideFor(event) {
  switch (event.key) {
    case "ArrowRight":
    case "PageDown":
      return current + 1;
    case "ArrowLeft":
    case "PageUp":
      return current - 1;
    case " ":
      return event.shiftKey ? current - 1 : current + 1;
    case "Home":
      return 1;
    case "End":
      return slides.length;
  }
}

function showAddressed() {
  show(parseInt(location.hash.slice(1), 10) || 1);
}

addEventListener("keydown", (event) => {
  const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
  const number = slideFor(event);
  if (number === undefined || pressesButton || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(number);
});
addEventListener("hashchange", showAddressed);
addEventListener("resize", fitParts);
back.addEventListener("click", () => show(current - 1));
on.addEventListener("click", () => show(current + 1));
showAddressed();
