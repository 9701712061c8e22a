const dimensions = { model: 'engine_id', task: 'task_id', user: 'model_call.user_id' };

views.overview = {
  title: 'Overview',
  needsEvents: true,
  controls: () => addressForm('Apply',
    filterField(),
    labelled('Split by', choices('by', Object.keys(dimensions).map(noun => [noun, capital(noun)])))),

  render({ calls, previous, from, to }) {
    if (!calls) {
      return nothingInRange('calls');
    }

    const noun = address.get('by') || 'model';
    function hrefOf({ where, equal, from: start, to: end, ...rest }, group) {
      const conditions = allOf(address.get('where'), group && equals(dimensions[noun], group.key), where, equal && equals(...equal));

      // The first and last windows reach past the range.
      const bounds = start == null ? {} : { from: instant(Math.max(start, from ?? start)), to: instant(Math.min(end, to ?? end)) };
      return address.to('calls', { ...bounds, where: conditions, ...rest });
    }

    const board = makeBoard(calls, noun, { previous, hrefOf, open: (...target) => go(hrefOf(...target)) });
    return [
      headline(board),
      picker(board),
      html('div', { class: 'cards' }, paired([...chartCards(board), failureBars(board)]), groupTable(board)),
      previous && html('p', { class: 'footnote' }, 'The arrows compare with the period of the same length just before.'),
    ];
  },
};
