// Draws the figures that the server builds. The period lives in the address; zooming loads its detail.
"use strict";

const CONFIG = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  modeBarButtons: [["zoom2d", "pan2d", "toImage"]],
};

// The server draws in the light theme's colours.
const DARK = { "#1f2933": "#e3e7ec", "#52708f": "#8fb2d6", "#e4e7eb": "#39424c", "#b86e00": "#f0b04e", "#b3261e": "#ff9088" };

function ukrainian() {
  const names = (count, form, at) =>
    Array.from({ length: count }, (_, index) => at(index).toLocaleDateString("uk", form));
  const month = (index) => new Date(2023, index, 15);
  const day = (index) => new Date(2023, 0, 1 + index);
  return {
    dictionary: { Zoom: "Збільшити", Pan: "Зсунути", "Download plot as a PNG": "Зберегти як PNG" },
    format: {
      days: names(7, { weekday: "long" }, day),
      shortDays: names(7, { weekday: "short" }, day),
      months: names(12, { month: "long" }, month),
      shortMonths: names(12, { month: "short" }, month),
      date: "%d.%m.%Y",
      dayMonth: "%d.%m",
      dayMonthYear: "%d.%m.%Y",
      decimal: ",",
      thousands: "\u00a0",
    },
  };
}

if (document.documentElement.lang === "uk") Object.assign(CONFIG, { locale: "uk", locales: { uk: ukrainian() } });

function draw(element, figure, config = {}) {
  const style = getComputedStyle(element);
  const isDark = getComputedStyle(document.body).getPropertyValue("--theme").trim() === "dark";
  const { data, layout } = JSON.parse(JSON.stringify(figure), (_, value) =>
    isDark && typeof value === "string" && Object.hasOwn(DARK, value) ? DARK[value] : value,
  );
  const clear = "rgba(0,0,0,0)";
  Object.assign(layout, { paper_bgcolor: clear, plot_bgcolor: clear, modebar: { bgcolor: clear, color: style.color } });
  return Plotly.react(element, data, layout, { ...CONFIG, ...config });
}

function showPeriod() {
  const query = new URLSearchParams(location.search);
  for (const input of document.querySelectorAll("#period input[type=datetime-local]")) {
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
    const query = new URLSearchParams(period);
    for (const unit of new URLSearchParams(location.search).getAll("unit")) query.append("unit", unit);
    history.pushState(null, "", "?" + query);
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
