// Each message is { role, isAnswer, parts }, and each part { kind, text, name }.
function conversation(messages) {
  if (messages.length === 0) {
    return placeholder('The prompt and the answer were not recorded. Turn on RecordContent, or pass --content, to keep them.');
  }

  const framed = (label, name, content) =>
    html('div', { class: 'part' }, html('p', {}, label, ' ', name && html('code', {}, name)), content);

  // A long prompt is folded, so that the answer is not pages away.
  const prose = (text, mayFold) => (mayFold && text.length > 1500
    ? html('div', { class: 'fold' },
      html('div', { class: 'prose folded' }, text),
      html('details', {}, html('summary', {}, html('span', {}, `Show all ${plural(text.length, 'character')}`))))
    : html('div', { class: 'prose' }, text));

  function part({ kind, text, name }, isAnswer) {
    switch (kind) {
      case 'text': return prose(text, !isAnswer);
      case 'json': return codeBlock(text);
      case 'tool_call': return framed('Calls', name, codeBlock(text));
      case 'tool_result': return framed(name ? 'Result of' : 'Result', name, codeBlock(text));
      case 'reasoning': return html('details', {}, html('summary', {}, 'Reasoning'), html('div', { class: 'prose quiet' }, text));
      default: return framed(capital(kind), name, text && codeBlock(text));
    }
  }

  const knownRoles = ['system', 'user', 'assistant', 'tool'];
  return html('ol', { class: 'messages' }, messages.map(({ role, isAnswer, parts }) =>
    html('li', { class: `${knownRoles.includes(role) ? role : 'system'}${isAnswer ? ' answer' : ''}` },
      html('h3', {}, role),
      html('div', { class: 'bubble' }, parts.map(each => part(each, isAnswer))))));
}
