using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Netlists;

/// <summary>
/// An unsigned word. The members that build expressions fold constants, so the parts of a circuit that a use does not
/// need, such as the handshake in a software model, fall away.
/// </summary>
public abstract record Expression(int Bits)
{
    public static Constant Zero { get; } = new(1, 0);

    public static Constant One { get; } = new(1, 1);

    /// <summary>The value with every bit set.</summary>
    public long Mask => (1L << Bits) - 1;

    /// <summary>A bound on the value, by which software leaves out masks that would change nothing.</summary>
    public virtual long Largest => Mask;

    public virtual IEnumerable<Expression> Operands => [];

    /// <summary>Whether it only names or rearranges bits.</summary>
    public bool IsWiring => this is Constant or Signal or Slice
        || (this is Concatenation or Copies && Operands.All(operand => operand.IsWiring));

    public Expression this[int bit] => Take(bit, 1);

    public static Expression operator ~(Expression operand) => operand switch
    {
        Constant constant => new Constant(constant.Bits, constant.Value ^ constant.Mask),
        Inverse inverse => inverse.Operand,
        _ => new Inverse(operand),
    };

    public static Expression operator &(Expression left, Expression right) => Operation.Of(Operator.And, left, right);

    public static Expression operator |(Expression left, Expression right) => Operation.Of(Operator.Or, left, right);

    public static Expression operator ^(Expression left, Expression right) => Operation.Of(Operator.Xor, left, right);

    /// <summary>The sum of two words of one width, without its carry.</summary>
    public static Expression operator +(Expression left, Expression right) => Operation.Of(Operator.Add, left, right);

    public static Expression operator -(Expression left, Expression right) =>
        Operation.Of(Operator.Subtract, left, right);

    /// <summary>Words side by side, the most significant first.</summary>
    public static Expression Join(params IEnumerable<Expression> words)
    {
        var parts = new List<Expression>();
        foreach (Expression word in words)
        {
            Append(parts, word);
        }

        return parts.Count > 1 ? new Concatenation([.. parts]) : parts.SingleOrDefault() ?? new Constant(0, 0);
    }

    /// <summary>The word of some single bits, the lowest first.</summary>
    public static Expression FromBits(IReadOnlyList<Expression> bits)
    {
        var runs = new List<Expression>();
        for (int top = bits.Count - 1, count; top >= 0; top -= count)
        {
            count = 1;
            while (count <= top && bits[top - count] == bits[top])
            {
                count++;
            }

            // A sign's last copy is the top of the word that it extends.
            count = count > 2 && count <= top ? count - 1 : count;
            runs.Add(bits[top].Repeat(count));
        }

        return Join(runs);
    }

    /// <summary>Of a single bit: one word if it is set, and the other if not.</summary>
    public Expression Choose(Expression then, Expression otherwise) =>
        this is Constant constant ? constant.Value == 1 ? then : otherwise
        : then == otherwise ? then
        : (then, otherwise) switch
        {
            (Constant { Bits: 1, Value: 1 }, _) => this | otherwise,
            (Constant { Bits: 1 }, _) => ~this & otherwise,
            (_, Constant { Bits: 1, Value: 1 }) => ~this | then,
            (_, Constant { Bits: 1 }) => this & then,
            _ => new Choice(this, then, otherwise),
        };

    /// <summary>Some bits, with zeros beyond either end. A computed word must first be given a wire.</summary>
    public Expression Take(int low, int bits)
    {
        int from = Math.Min(Math.Max(low, 0), low + bits);
        int to = Math.Max(Math.Min(low + bits, Bits), from);
        Expression inside = to == from ? new Constant(0, 0) : to - from == Bits ? this : Within(from, to - from);
        return to - from == bits
            ? inside
            : Join(new Constant(low + bits - to, 0), inside, new Constant(from - low, 0));
    }

    /// <summary>Each bit of a word that is only wiring, the lowest first.</summary>
    public Expression[] ToBits()
    {
        if (this is Concatenation whole)
        {
            return [.. whole.Parts.Reverse().SelectMany(part => part.ToBits())];
        }

        var bits = new Expression[Bits];
        for (int bit = 0; bit < bits.Length; bit++)
        {
            bits[bit] = Bits == 1 ? this : Within(bit, 1);
        }

        return bits;
    }

    public Expression Resize(int bits) => Take(0, bits);

    /// <summary>Some bits of a number. One in two's complement has its sign beyond the top.</summary>
    public Expression Take(int low, int bits, bool signed) =>
        (signed ? Join(this[Bits - 1].Repeat(Math.Max(low + bits - Bits, 0)), this) : this).Take(low, bits);

    /// <summary>Of a single bit: a word with that bit in every place.</summary>
    public Expression Repeat(int bits) =>
        this is Constant || bits == 0 ? new Constant(bits, this == One ? (1L << bits) - 1 : 0)
        : bits == 1 ? this
        : new Copies(this, bits);

    /// <summary>A constant as wide as this word.</summary>
    public Constant Literal(long value) => new(Bits, value & Mask);

    public Expression Is(long value) =>
        Bits == 1 ? value == 1 ? this : ~this : Operation.Of(Operator.Equal, this, Literal(value));

    /// <summary>Whether this word is below another, by a θ-gate's ripple of multiplexers.</summary>
    public Expression IsBelow(Expression level) => Operation.Of(Operator.RippleLess, this, level);

    /// <summary>The sum with another word, by a ripple of full adders.</summary>
    public Expression RippleAdd(Expression other) =>
        this + other is var sum && sum is Operation { Operator: Operator.Add, Bits: > 1 } add
            ? add with { Ripples = true }
            : sum;

    /// <summary>The expression's value, given each signal's. This defines what every operator means.</summary>
    public abstract long Evaluate(Func<Signal, long> read);

    /// <summary>The same with a signal or a constant in place of each signal, folded again.</summary>
    public abstract Expression Substitute(Func<Signal, Expression> map);

    /// <summary>The same operator on other operands, given in the order of <see cref="Operands"/>.</summary>
    public Expression With(IReadOnlyList<Expression> operands) => this switch
    {
        Inverse => new Inverse(operands[0]),
        Choice => new Choice(operands[0], operands[1], operands[2]),
        Multiplication product => new Multiplication(operands[0], operands[1], product.IsSigned),
        Operation operation => new Operation(operation.Operator, operands[0], operands[1])
        {
            Ripples = operation.Ripples,
        },
        _ => throw new InvalidOperationException("Wiring has no operator."),
    };

    /// <summary>This expression and all within it.</summary>
    public IEnumerable<Expression> Tree() => Operands.SelectMany(operand => operand.Tree()).Prepend(this);

    protected virtual Expression Within(int low, int bits) =>
        throw new InvalidOperationException("Only a named word can be sliced.");

    /// <summary>Puts a word below some parts, as one with the last of them if it can.</summary>
    private static void Append(List<Expression> parts, Expression word)
    {
        switch (parts.Count > 0 ? parts[parts.Count - 1] : null, word)
        {
            case (_, Concatenation whole):
                foreach (Expression part in whole.Parts)
                {
                    Append(parts, part);
                }

                break;
            case (Constant high, Constant low):
                parts[parts.Count - 1] = new Constant(high.Bits + low.Bits, (high.Value << low.Bits) | low.Value);
                break;
            case (Slice high, Slice low) when high.Low == low.Low + low.Bits && high.Source == low.Source:
                parts[parts.Count - 1] = low.Source.Take(low.Low, high.Bits + low.Bits);
                break;
            case (_, { Bits: > 0 }):
                parts.Add(word);
                break;
        }
    }
}

public sealed record Constant(int Bits, long Value) : Expression(Bits)
{
    public override long Largest => Value;

    public override long Evaluate(Func<Signal, long> read) => Value;

    public override Expression Substitute(Func<Signal, Expression> map) => this;

    protected override Expression Within(int low, int bits) => new Constant(bits, (Value >> low) & ((1L << bits) - 1));
}

/// <summary>A port, wire or register.</summary>
public sealed record Signal(string Name, int Bits) : Expression(Bits)
{
    /// <summary>
    /// Whether a port's bits are a two's complement number to the outside. Inside, they are only bits.
    /// </summary>
    public bool IsSigned { get; init; }

    /// <summary>A bound on what drives it, if one is known.</summary>
    public long? Bound { get; init; }

    public override long Largest => Bound ?? Mask;

    public override long Evaluate(Func<Signal, long> read) => read(this);

    public override Expression Substitute(Func<Signal, Expression> map) => map(this);

    protected override Expression Within(int low, int bits) => new Slice(this, low, bits);
}

public sealed record Slice(Signal Source, int Low, int Bits) : Expression(Bits)
{
    /// <summary>Whether the source may have a bit set above these.</summary>
    public bool Cuts => Source.Largest >> Low > Mask;

    public override long Largest => Cuts ? Mask : Source.Largest >> Low;

    public override long Evaluate(Func<Signal, long> read) => (read(Source) >> Low) & Mask;

    public override Expression Substitute(Func<Signal, Expression> map) => map(Source).Take(Low, Bits);

    protected override Expression Within(int low, int bits) => new Slice(Source, Low + low, bits);
}

/// <summary>Words side by side, the most significant first.</summary>
public sealed record Concatenation(EquatableArray<Expression> Parts) : Expression(Parts.Sum(part => part.Bits))
{
    public override IEnumerable<Expression> Operands => Parts;

    /// <summary>Each part with the place of its lowest bit.</summary>
    public IEnumerable<(Expression Part, int Low)> Placed =>
                Parts.Select((part, index) => (part, Parts.Skip(index + 1).Sum(lower => lower.Bits)));

    public override long Largest => Placed.Sum(placed => placed.Part.Largest << placed.Low);

    public override long Evaluate(Func<Signal, long> read)
    {
        long value = 0;
        foreach (Expression part in Parts.Span)
        {
            value = (value << part.Bits) | part.Evaluate(read);
        }

        return value;
    }

    public override Expression Substitute(Func<Signal, Expression> map) =>
        Join(Parts.Select(part => part.Substitute(map)));

    protected override Expression Within(int low, int bits) => Join(
        from placed in Placed
        let first = Math.Max(low - placed.Low, 0)
        let count = Math.Min(low + bits - placed.Low, placed.Part.Bits) - first
        where count > 0
        select placed.Part.Take(first, count));
}

public sealed record Inverse(Expression Operand) : Expression(Operand.Bits)
{
    public override IEnumerable<Expression> Operands => [Operand];

    public override long Evaluate(Func<Signal, long> read) => Operand.Evaluate(read) ^ Mask;

    public override Expression Substitute(Func<Signal, Expression> map) => ~Operand.Substitute(map);

    protected override Expression Within(int low, int bits) => ~Operand.Take(low, bits);
}

/// <summary>One bit in every place of a word.</summary>
public sealed record Copies(Expression Bit, int Bits) : Expression(Bits)
{
    public override IEnumerable<Expression> Operands => [Bit];

    public override long Evaluate(Func<Signal, long> read) => Bit.Evaluate(read) * Mask;

    public override Expression Substitute(Func<Signal, Expression> map) => Bit.Substitute(map).Repeat(Bits);

    protected override Expression Within(int low, int bits) => Bit.Repeat(bits);
}

/// <summary>The bit of a word at a place that varies; 0 beyond the top. Only software has this.</summary>
public sealed record IndexedBit(Expression Word, Expression Place) : Expression(1)
{
    public override IEnumerable<Expression> Operands => [Word, Place];

    public override long Evaluate(Func<Signal, long> read) => (Word.Evaluate(read) >> (int)Place.Evaluate(read)) & 1;

    public override Expression Substitute(Func<Signal, Expression> map) =>
        Of(Word.Substitute(map), Place.Substitute(map));

    public static Expression Of(Expression word, Expression place) =>
        place is Constant { Value: var known } ? word[(int)known]
        : word is Constant { Value: 0 } ? Zero
        : new IndexedBit(word, place);
}

public sealed record Choice(Expression Condition, Expression Then, Expression Otherwise) : Expression(Then.Bits)
{
    public override IEnumerable<Expression> Operands => [Condition, Then, Otherwise];

    public override long Evaluate(Func<Signal, long> read) =>
        (Condition.Evaluate(read) == 1 ? Then : Otherwise).Evaluate(read);

    public override Expression Substitute(Func<Signal, Expression> map) =>
        Condition.Substitute(map).Choose(Then.Substitute(map), Otherwise.Substitute(map));
}
