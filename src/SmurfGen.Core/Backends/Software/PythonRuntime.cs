namespace SmurfGen.Core.Backends.Software;

/// <summary>The part of a Python model that is the same for every circuit.</summary>
internal static class PythonRuntime
{
    /// <summary>It imports nothing from the standard library, whose modules a model's own name could hide.</summary>
    public const string Text = """"
        def _choose(condition, yes, no):
            return no + (yes - no) * condition


        def _look_up(table, index):
            return table[index] if isinstance(index, int) else _numpy().take(table, index)


        def _numpy():
            import numpy

            return numpy


        def _has_array(values):
            return any(isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) > 0 for value in values)


        def _run_arrays(raws):
            np = _numpy()
            shape = np.broadcast_arrays(*raws)[0].shape
            spans = [most - least + 1 for _, least, most in _PORTS]
            if np.prod(spans, dtype=float) < np.prod(shape):
                # Where the points outnumber the ports' combinations, as in a picture, each of those is run only once.
                every = np.ix_(*(np.arange(least, most + 1) for _, least, most in _PORTS))
                places = tuple(raw - least for raw, (_, least, _) in zip(raws, _PORTS))
                return tuple(np.broadcast_to(result, spans)[places].astype(np.int64) for result in _run(*every))
            return tuple(np.broadcast_to(result, shape).astype(np.int64) for result in _run(*raws))


        def _evaluate_raw(*raws):
            arrays = _has_array(raws)
            checked = []
            for raw, (name, least, most) in zip(raws, _PORTS):
                if arrays:
                    raw = _numpy().asarray(raw)
                if not (raw.dtype.kind in "iub" or raw.size == 0 if arrays else hasattr(raw, "__index__")):
                    raise TypeError("%s must be a whole number. For values, call evaluate." % name)
                outside = (raw < least) | (raw > most)
                if outside.any() if arrays else outside:
                    raise ValueError("%s must be from %d to %d." % (name, least, most))
                checked.append(raw.astype("int64") if arrays else raw.__index__())
            return _run_arrays(checked) if arrays else _run(*checked)


        def _evaluate(*values):
            if _has_array(values):
                return _evaluate_arrays(values)
            values = [float(value) for value in values]
            if any(value != value for value in values):
                return (float("nan"),) * len(_DECODINGS)
            raws = [
                round(min(max((value - low) * scale, least), most))
                for value, (low, scale, least, most) in zip(values, _ENCODINGS)
            ]
            return tuple(offset + raw * step for raw, (offset, step) in zip(_run(*raws), _DECODINGS))


        def _evaluate_arrays(values):
            np = _numpy()
            raws, unknown = [], False
            for value, (low, scale, least, most) in zip(values, _ENCODINGS):
                with np.errstate(over="ignore", under="ignore"):
                    scaled = (np.asarray(value, dtype=np.float64) - low) * scale
                unknown = unknown | np.isnan(scaled)
                raws.append(np.rint(np.fmin(np.fmax(scaled, least), most)).astype(np.int64))
            results = zip(_run_arrays(raws), _DECODINGS)
            return tuple(np.where(unknown, np.nan, offset + raw * step) for raw, (offset, step) in results)
        """";
}
