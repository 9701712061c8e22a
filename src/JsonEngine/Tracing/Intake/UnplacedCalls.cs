namespace JsonEngine.Tracing;

/// <summary>
/// The latest calls that an application recorded outside any trace. A span made inside such a call starts a trace of its own, so only
/// its model, tokens and time show that it is the same call.
/// </summary>
internal sealed class UnplacedCalls
{
    private const int Capacity = 20_000;

    private readonly Queue<CallEntry> _oldestFirst = [];
    private readonly Dictionary<(string, long?, long?), Queue<Period>> _periods = [];

    public void Add(CallEntry call)
    {
        _oldestFirst.Enqueue(call);
        _periods.TryAdd(KeyOf(call), []);
        _periods[KeyOf(call)].Enqueue(call.Period);
        if (_oldestFirst.Count > Capacity)
        {
            var key = KeyOf(_oldestFirst.Dequeue());
            _periods[key].Dequeue();
            if (_periods[key].Count == 0)
            {
                _periods.Remove(key);
            }
        }
    }

    public bool Holds(CallEntry call) =>
        _periods.TryGetValue(KeyOf(call), out var periods) && periods.Any(one => one.Contains(call.Period));

    private static (string, long?, long?) KeyOf(CallEntry call) => (call.Engine, call.Tokens.Input, call.Tokens.Output);
}
