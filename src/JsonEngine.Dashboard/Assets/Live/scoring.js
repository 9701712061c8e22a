function scoreList(scores) {
  return html('ul', { class: 'scores' }, scores.map(score => html('li', {},
    html('div', {},
      scoreBadges([{ name: score.name, mean: score.value }]),
      html('span', { class: 'quiet' }, [score.scorer ?? score.source, format.moment(score.time)].join(' · '))),
    score.comment && html('div', { class: 'prose' }, score.comment),
    score.correctedOutput != null
      && html('details', {}, html('summary', {}, 'Corrected answer'), html('div', { class: 'prose' }, score.correctedOutput)))));
}

// The target is { callId, traceId }, with no call id for a whole trace. Only where there is an answer can it be corrected.
// A new score replaces the viewer's last one, so it starts from the correction that is there.
function scoreForm(target, answer, corrected = answer) {
  const problem = html('p', { class: 'bad', role: 'alert' });
  const value = html('input', { name: 'value', type: 'number', min: 0, max: 1, step: 'any', required: '', placeholder: '0 to 1' });
  const correction = answer != null && html('details', { id: 'correct', input: () => { value.value ||= 1; } },
    html('summary', {}, 'Correct the answer'),
    html('textarea', { name: 'correctedOutput', rows: 7, 'aria-label': 'The corrected answer' }, corrected),
    html('p', { class: 'footnote' }, 'A training set has this in place of the answer, so score the corrected one.'));

  async function submit(event) {
    event.preventDefault();
    const { name, comment, correctedOutput } = Object.fromEntries(new FormData(form));
    const isCorrected = answer != null && correctedOutput !== answer.replace(/\r\n?/g, '\n');
    try {
      await api.post('scores',
        { ...target, name, value: value.valueAsNumber, comment: comment || null, correctedOutput: isCorrected ? correctedOutput : null });
      preferences.set('score', name);
      form.classList.remove('edited');
      refresh();
    } catch (error) {
      problem.textContent = error.message;
    }
  }

  const rate = (label, id, score) => button(label, { id, click: () => { value.value = score; form.requestSubmit(); } });
  const form = html('form', { id: 'score', submit, input: () => form.classList.add('edited') },
    html('div', { class: 'row' }, rate('Good', 'good', 1), rate('Bad', 'bad', 0)),
    html('div', { class: 'row' },
      labelled('Name', html('input', { name: 'name', value: preferences.get('score') ?? 'rating', required: '', maxlength: 200 })),
      labelled('Value', value)),
    labelled('Comment', html('input', { name: 'comment', autocomplete: 'off', placeholder: 'Optional' })),
    correction,
    problem,
    button('Save score', { type: 'submit', class: 'button primary' }));
  return form;
}

function scoreCard(target, scores, answer) {
  const note = target.callId ? null : 'A score given here counts for the whole trace';
  return (server.canWrite || scores.length > 0) && card({ id: 'scoring', title: 'Scores', note: server.canWrite && note },
    scores.length > 0 && scoreList(scores),
    server.canWrite && scoreForm(target, answer, scores.findLast(score => score.correctedOutput)?.correctedOutput));
}
