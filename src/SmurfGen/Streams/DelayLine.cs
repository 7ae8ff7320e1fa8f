namespace SmurfGen;

/// <summary>
/// One source seen through several delays. Hardware reads every tap on each clock, whereas a program usually makes
/// one whole stream after another, so each tap queues the numbers that it has yet to read.
/// </summary>
internal sealed class DelayLine
{
    public const int MaxDelay = 1 << 16;

    private readonly NumberSource source;
    private readonly Tap[] taps;

    public DelayLine(NumberSource source, int[] delays)
    {
        int longest = delays.Max();
        this.source = source;
        taps = Array.ConvertAll(delays, delay => new Tap(this, longest - delay));
    }

    public NumberSource[] Taps => [.. taps];

    private void Shift()
    {
        int number = source.Next(source.Bits);
        foreach (Tap tap in taps)
        {
            tap.Receive(number);
        }
    }

    private sealed class Tap(DelayLine line, int lead) : NumberSource(line.source.Bits)
    {
        private readonly Queue<int> unread = new();

        public void Receive(int number)
        {
            if (lead > 0)
            {
                lead--;
            }
            else
            {
                unread.Enqueue(number);
            }
        }

        protected override int Advance()
        {
            while (unread.Count == 0)
            {
                line.Shift();
            }

            return unread.Dequeue();
        }
    }
}
