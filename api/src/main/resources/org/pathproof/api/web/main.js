// Shows the view that the URL names, and keeps it and the header up to date.
//
// A view has `load(parameters, progress)`, which fetches its data, and `draw(data, page)`, which returns its elements.

import {get, hasToken, setToken} from './api.js';
import {html, patch} from './dom.js';
import {clock, count, sentence} from './format.js';
import {incident, incidents} from './incidents.js';
import {neighbors} from './neighbors.js';
import {overview} from './overview.js';
import {prefix} from './prefix.js';
import {routes} from './routes.js';
import {badge, card, empty, link, notice} from './widgets.js';

const VIEWS = new Map(Object.entries({'': overview, neighbors, routes, prefix, incidents, incident}));
const TABS = [overview, neighbors, routes, incidents];
const REFRESH_MS = 2000;
const LATE_MS = 6000;

// However slow a view's calls are, an open page keeps the agent busy for only a small part of the time.
const REST_PER_WORK = 10;

const [top, notices, main] = ['top', 'notices', 'view'].map(id => document.getElementById(id));
const agent = {status: null, heardAt: 0, trouble: null};
let visit;

const sleep = ms => new Promise(wake => setTimeout(wake, ms));
const isLocked = () => [401, 403].includes(agent.trouble?.status);

async function rest(ms) {
  await sleep(ms);
  while (document.hidden) await sleep(250);
}

function drawTop() {
  const open = agent.status?.incidents.unacknowledged;
  const tabs = [...VIEWS].filter(([, view]) => TABS.includes(view)).map(([name, view]) =>
    html('a', {href: link(name), 'aria-current': view === (visit.view.tab ?? visit.view) && 'page'},
      view.title, view === incidents && open > 0 && html('span.count', count(open))));
  patch(top,
    html('a.brand', {href: link('')}, html('img', {src: 'page/icon.svg', alt: ''}), 'pathproof'),
    html('nav', tabs),
    isLocked() ? badge('quiet', 'locked') : agent.trouble ? badge('bad', 'no answer') : agent.status && badge('good', 'live'));
}

function drawNotices() {
  const {status, trouble, heardAt} = agent;
  const elsewhere = visit.view !== overview && status?.problems.length > 0;
  document.body.classList.toggle('outdated', trouble !== null && !isLocked());
  patch(notices, !isLocked() && [
    trouble && notice('bad', 'No answer', trouble.status ? sentence(trouble.message) + '.' : 'The agent does not answer.',
      status && ` This is how things stood at ${clock(heardAt)}.`),
    status?.alarms.map(text => notice('bad', 'Alarm', text)),
    status?.paused && notice('warn', 'Paused', "Nothing is enforced until 'pathproof resume'."),
    elsewhere && notice('warn', 'Problems', html('a', {href: link('')}, `The overview lists ${status.problems.length}.`)),
  ]);
}

function tokenForm() {
  const onsubmit = event => {
    event.preventDefault();
    setToken(event.target.elements.token.value);
    location.reload();
  };
  return card('This agent needs its token', null,
    html('p', hasToken() && 'That token was refused. ', 'Paste the content of ', html('code', 'api-read.token'),
      ", from the agent's state folder. It is kept until this tab is closed."),
    html('form.filters', {onsubmit},
      html('input', {name: 'token', type: 'password', required: true, autocomplete: 'off', 'aria-label': 'Token'}),
      html('button', 'Unlock')));
}

function content() {
  if (isLocked()) return tokenForm();
  if (visit.refusal) return card(null, null, empty(visit.refusal));
  if (!visit.data || !agent.status) return empty('Loading…');
  return visit.view.draw(visit.data, {parameters: visit.parameters, status: agent.status, memory: visit.memory, redraw});
}

function redraw() {
  drawTop();
  drawNotices();
  if (visit.isNew && !visit.data && !visit.refusal && !isLocked()) return;
  if (visit.isNew) {
    // Start afresh, so that the fields show what the URL says.
    const focused = document.activeElement?.id;
    main.replaceChildren();
    patch(main, content());
    scrollTo(0, 0);
    if (focused) document.getElementById(focused)?.focus();
    visit.isNew = false;
  } else {
    patch(main, content());
  }
}

async function followAgent() {
  for (;;) {
    const late = setTimeout(() => {
      agent.trouble = new Error('late');
      redraw();
    }, LATE_MS);
    try {
      Object.assign(agent, {status: await get('status'), heardAt: Date.now(), trouble: null});
    } catch (error) {
      agent.trouble = error;
    }
    clearTimeout(late);
    redraw();
    await rest(REFRESH_MS);
  }
}

async function followView() {
  const [, name, search] = location.hash.match(/^#?\/?([^?]*)\??(.*)/);
  const view = VIEWS.get(name) ?? overview;
  const parameters = Object.fromEntries(new URLSearchParams(search));
  const mine = (visit = {view, parameters, memory: {}, isNew: true});
  document.title = `${parameters.prefix ?? view.title} · pathproof`;
  redraw();
  for (let first = true; visit === mine; first = false) {
    // Shows part of the first answer, and says whether the rest is still wanted.
    const progress = data => {
      if (first) {
        mine.data = data;
        redraw();
      }
      return visit === mine;
    };
    const started = performance.now();
    try {
      Object.assign(mine, {data: await view.load(parameters, progress), refusal: null});
    } catch (error) {
      if (error.status) mine.refusal = error.message;
    }
    redraw();
    await rest(Math.max(REFRESH_MS, Math.min(60_000, REST_PER_WORK * (performance.now() - started))));
  }
}

addEventListener('hashchange', followView);
followView();
followAgent();
