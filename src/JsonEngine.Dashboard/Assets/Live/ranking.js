views.ranking = {
  title: 'Ranking',
  render: ({ engines, comparisons, undated }) => (engines.length === 0
    ? (server.channels.includes('comparisons') ? nothingInRange('comparisons') : nothingHere('No comparisons yet',
      'Models are ranked by the comparisons that they win. Make some with ', html('code', {}, 'ModelComparer'), ', or collect ',
      html('code', {}, 'comparison_result'), ' events.'))
    : [
      rankingTable(engines, null, engine => address.to('calls', { where: equals('engine_id', engine.engineId) })),
      html('p', { class: 'footnote' }, `From ${plural(comparisons, 'comparison')}.`,
        undated > 0 && ` Of them, ${format.count(undated)} have no time, and count in every range.`),
    ]),
};
