"""The baseline for counting parses: NLTK builds a chart for each sentence, and no more.

usage: nltk_charts.py GRAMMAR SENTENCES
"""
import sys

from nltk import CFG
from nltk.parse.chart import LeftCornerChartParser

with open(sys.argv[1], encoding="latin-1") as text:
    parser = LeftCornerChartParser(CFG.fromstring(text.read()))
with open(sys.argv[2], encoding="utf-8") as sentences:
    for sentence in sentences:
        try:
            print(parser.chart_parse(sentence.split()).num_edges())
        except ValueError:  # A word outside the grammar.
            print(0)
