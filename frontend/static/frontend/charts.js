// Draws the figures that the server builds. The period lives in the address; zooming loads its detail.
"use strict";

const CONFIG = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  modeBarButtons: [["zoom2d", "pan2d", "toImage"]],
};

function draw(element, figure, config = {}) {
  return Plotly.react(element, figure.data, figure.layout, { ...CONFIG, ...config });
}

function showPeriod() {
  const query = new URLSearchParams(location.search);
  for (const input of document.querySelectorAll("#period input")) {
    input.value = (query.get(input.name) ?? "").slice(0, 16);
  }
  for (const link of document.querySelectorAll("[data-period-links] a")) {
    const address = new URL(link.href);
    for (const end of ["since", "until"]) {
      if (query.get(end)) address.searchParams.set(end, query.get(end));
      else address.searchParams.delete(end);
    }
    link.href = address;
  }
}

function followPeriod(section) {
  let newest = 0;

  async function load() {
    const request = ++newest;
    section.setAttribute("aria-busy", "true");
    let answer;
    try {
      answer = await (await fetch(section.dataset.charts + location.search)).json();
    } catch {
      answer = {};
    }
    if (request !== newest) return;
    for (const caption of section.querySelectorAll("[data-caption]")) {
      caption.textContent = answer.captions?.[caption.dataset.caption] ?? answer.detail ?? section.dataset.failure;
    }
    for (const element of section.querySelectorAll("[data-figure]")) {
      if (!answer.figures?.[element.dataset.figure]) continue;
      const zooms = "zooms" in element.dataset;
      await draw(element, answer.figures[element.dataset.figure], zooms ? { doubleClick: false } : {});
      if (zooms) listen(element);
    }
    section.setAttribute("aria-busy", "false");
  }

  function go(period) {
    history.pushState(null, "", "?" + new URLSearchParams(period));
    showPeriod();
    load();
  }

  function listen(element) {
    element.removeAllListeners("plotly_relayout");
    element.removeAllListeners("plotly_doubleclick");
    element.on("plotly_doubleclick", () => go({}));
    element.on("plotly_relayout", (change) => {
      const [since, until] = [0, 1].map((end) => change[`xaxis.range[${end}]`]?.slice(0, 19).replace(" ", "T"));
      if (since && until) go({ since, until });
    });
  }

  window.addEventListener("popstate", () => {
    showPeriod();
    load();
  });
  showPeriod();
  load();
}

function drawEmbedded() {
  for (const element of document.querySelectorAll("[data-embedded]:not(.js-plotly-plot)")) {
    draw(element, JSON.parse(document.getElementById(element.dataset.embedded).textContent));
  }
}

drawEmbedded();
document.addEventListener("htmx:afterSettle", drawEmbedded);
document.querySelectorAll("[data-charts]").forEach(followPeriod);
