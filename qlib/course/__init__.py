"""The course's machinery: checking answers, the answer key, work folders, exams and grading."""
